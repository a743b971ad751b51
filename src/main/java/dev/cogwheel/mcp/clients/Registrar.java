package dev.cogwheel.mcp.clients;

import dev.cogwheel.text.UnreadableException;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.Path;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/** Brings the files of every AI tool that it finds, and AGENTS.md, up to date. A bad file does not stop the others. */
public final class Registrar {
    public enum Result {
        CREATED,
        UPDATED,
        UNCHANGED,
        REFUSED
    }

    /** What became of one file. The remark is empty, a warning, or the reason for a refusal. */
    public record Outcome(String subject, Path file, Result result, String remark) {}

    private final Places places;
    private final Launch launch;
    private final boolean dryRun;

    public Registrar(Places places, Launch launch, boolean dryRun) {
        this.places = places;
        this.launch = launch;
        this.dryRun = dryRun;
    }

    public List<Outcome> registerServer() {
        return Stream.of(Client.values())
                .flatMap(client -> client.find(places).map(settings -> register(client, settings)).stream())
                .toList();
    }

    public Outcome writeInstructions() {
        return edit(
                "Instructions", new Client.Settings(places.project().resolve("AGENTS.md"), true), AgentsBlock::put, "");
    }

    private Outcome register(Client client, Client.Settings settings) {
        Launch suited = settings.shared() ? launch.portable(places) : launch;
        String warning = settings.shared() && !suited.program().equals(Launch.NAME)
                ? "cogwheel is not on PATH; put it there and run init again before you commit this file"
                : "";
        return edit(client.title, settings, text -> client.register(text, suited), warning);
    }

    private Outcome edit(String subject, Client.Settings settings, UnaryOperator<String> change, String warning) {
        Path path = settings.file();
        try {
            UserFile file = new UserFile(path);
            String before = file.text();
            String after = change.apply(before);
            if (after.equals(before)) {
                return new Outcome(subject, path, Result.UNCHANGED, "");
            }
            file.checkReplaceable();
            if (!dryRun) {
                file.save(after, settings.shared());
            }
            return new Outcome(subject, path, file.exists() ? Result.UPDATED : Result.CREATED, warning);
        } catch (UnreadableException e) {
            return new Outcome(subject, path, Result.REFUSED, String.valueOf(e.getMessage()));
        } catch (AccessDeniedException _) {
            return new Outcome(subject, path, Result.REFUSED, "permission denied; check it and its folder");
        } catch (IOException e) {
            return new Outcome(subject, path, Result.REFUSED, "it cannot be read or replaced: " + e.getMessage());
        }
    }
}
