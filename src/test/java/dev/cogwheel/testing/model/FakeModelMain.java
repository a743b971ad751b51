package dev.cogwheel.testing.model;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.cogwheel.text.Text;
import java.io.IOException;
import java.math.BigInteger;
import java.net.InetAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Duration;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Runs a scripted model as a process, for the demo: it adds two numbers, unless its system prompt forbids digits. */
public final class FakeModelMain {
    private static final Pattern SUM = Pattern.compile("(-?[0-9]+) *[+] *(-?[0-9]+)");

    private FakeModelMain() {}

    public static void main(String[] args) throws IOException {
        if (args.length != 2) {
            System.err.println("Usage: FakeModelMain ADDRESS URL_FILE");
            System.exit(2);
        }
        // The server's own thread keeps the process alive until it is signalled.
        FakeModel model = new FakeModel(InetAddress.getByName(args[0]));
        try {
            model.behave(FakeModelMain::answer);
            // Renamed into place, so that whoever polls for the file never reads half a URL.
            Path draft = Files.writeString(Path.of(args[1] + ".tmp"), model.url() + "\n", UTF_8);
            Files.move(draft, Path.of(args[1]), StandardCopyOption.ATOMIC_MOVE);
        } catch (IOException | RuntimeException e) {
            model.close();
            throw e;
        }
    }

    private static Say answer(Asked asked) {
        if (asked.prompt().contains("slowly")) {
            try {
                Thread.sleep(Duration.ofSeconds(1));
            } catch (InterruptedException _) {
                Thread.currentThread().interrupt();
            }
        }
        if (Text.fold(asked.system()).contains("never use digits")) {
            return Say.text("I would rather not say.");
        }
        Matcher sum = SUM.matcher(asked.prompt());
        return Say.text(
                sum.find()
                        ? new BigInteger(sum.group(1))
                                .add(new BigInteger(sum.group(2)))
                                .toString()
                        : "I can only add two numbers.");
    }
}
