enum order { RISING, FALLING, };

int puts(const char *), printf(const char *format, ...);

void sort(double items[static 1], unsigned count, enum order order) {
    for (unsigned i = 1; i < count; i++) {
        double item = items[i];
        unsigned j = i;
    again:
        if (j > 0 && (order == RISING ? items[j - 1] > item : items[j - 1] < item)) {
            items[j] = items[j - 1], j--;
            goto again;
        } else if (j != i)
            items[j] = item;
    }
    printf("%u items" "\n", (unsigned) count);
}
