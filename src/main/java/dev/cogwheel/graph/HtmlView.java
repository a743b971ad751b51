package dev.cogwheel.graph;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.cogwheel.text.Text;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Base64;
import java.util.HexFormat;

/** The graph as one page that loads nothing. Its data is JSON that the page's script shows as text. */
public final class HtmlView {
    private HtmlView() {}

    public static String of(Graph graph) {
        String script = resource("graph.js");
        return """
                <!doctype html>
                <html lang="en">
                <meta charset="utf-8">
                <meta name="viewport" content="width=device-width, initial-scale=1">
                <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; script-src 'sha256-%s'">
                <title>Cogwheel graph</title>
                <style>%s</style>
                <header><h1>Cogwheel graph</h1><p id="stats"></p><input id="search" type="search" placeholder="Filter by name, type or health" aria-label="Filter"></header>
                <main><div id="canvas"><svg id="edges" aria-hidden="true"></svg></div><aside id="detail" aria-live="polite">Choose a node to see what it touches.</aside></main>
                <script type="application/json" id="data">%s</script>
                <script>%s</script>
                </html>
                """.formatted(
                        Base64.getEncoder().encodeToString(HexFormat.of().parseHex(Text.sha256(script))),
                        resource("graph.css"),
                        graph.json().toString().replace("<", "\\u003c"),
                        script);
    }

    private static String resource(String name) {
        try (InputStream input = requireNonNull(HtmlView.class.getResourceAsStream(name))) {
            return Text.unixLines(new String(input.readAllBytes(), UTF_8));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
