import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.antlr.v4.runtime.BailErrorStrategy;
import org.antlr.v4.runtime.CharStreams;
import org.antlr.v4.runtime.CommonTokenStream;
import org.antlr.v4.runtime.atn.PredictionMode;
import org.antlr.v4.runtime.tree.ParseTree;

/** Parses the files again and again. Prints the median seconds of the last rounds, and the number of nodes. */
public class Timer {
    /** Java needs some time to compile its code, and ANTLR to fill its caches. */
    static final long WARM_UP = 8_000_000_000L;
    static final int ROUNDS = 15;

    /** Uses the quicker of ANTLR's two ways to predict, which is enough for this grammar. */
    static ParseTree parse(String text) {
        AtomCParser parser = new AtomCParser(new CommonTokenStream(new AtomCLexer(CharStreams.fromString(text))));
        parser.getInterpreter().setPredictionMode(PredictionMode.SLL);
        parser.setErrorHandler(new BailErrorStrategy());
        return parser.unit();
    }

    static long nodes(ParseTree tree) {
        long count = tree instanceof org.antlr.v4.runtime.RuleContext ? 1 : 0;
        for (int child = 0; child < tree.getChildCount(); child++) {
            count += nodes(tree.getChild(child));
        }
        return count;
    }

    public static void main(String[] paths) throws Exception {
        List<String> texts = new ArrayList<>();
        for (String path : paths) {
            texts.add(Files.readString(Path.of(path)));
        }
        long[] times = new long[ROUNDS];
        long warm = System.nanoTime() + WARM_UP;
        for (int round = 0; round < ROUNDS; ) {
            long start = System.nanoTime();
            texts.forEach(Timer::parse);
            if (start > warm) {
                times[round++] = System.nanoTime() - start;
            }
        }
        Arrays.sort(times);
        System.out.println(times[ROUNDS / 2] / 1e9 + " " + texts.stream().mapToLong(text -> nodes(parse(text))).sum());
    }
}
