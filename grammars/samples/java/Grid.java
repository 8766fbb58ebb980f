class Grid {
    Cell[][] cells = new Cell[3][3];

    char mark(int n) {
        Cell[] row = cells[n];
        row[0] = new Cell("first\n");
        do --n; while (n > 0 && !row[n].isFree());
        for (;;) if (n < 0) break; else if (n > 2) continue; else return n == 1 ? 'x' : n == 2 ? 'o' : ' ';
    }
}
