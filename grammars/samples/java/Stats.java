/* Both kinds of for loop, and the conditional operator. */
public class Stats extends Base {
    private int[] values;

    Stats(int size) { this.values = new int[size]; }

    static double mean(int[] values) {
        long sum = 0;
        for (int value : values) sum += value;
        return values.length == 0 ? 0.0 : (double) sum / values.length;
    }

    void fill() {
        for (int i = 0, j = 1; i < values.length; i++, j *= 2) values[i] = j;
    }
}
