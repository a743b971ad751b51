package dev.cogwheel.experiments.agent;

import com.fasterxml.jackson.databind.JsonNode;

/** A reply's text, with what the model thought kept apart from what it said. */
record Prose(String content, String reasoning) {
    private static final String OPEN = "<think>";
    private static final String CLOSE = "</think>";

    /**
     * Reads content that is null, a text or a list of blocks.
     *
     * @param reasoning what the reply gave outside its content
     */
    static Prose of(JsonNode content, String reasoning) {
        StringBuilder thought = new StringBuilder(reasoning);
        if (content.isArray()) {
            for (JsonNode block : content) {
                if (Json.text(block, "type").equals("thinking")) {
                    thought.append('\n').append(text(block.path("thinking")));
                }
            }
        }
        String said = text(content);
        int from = 0;
        int close = said.indexOf(CLOSE);
        int open = said.indexOf(OPEN);
        // Some chat templates put the opening tag in the prompt.
        if (close >= 0 && (open < 0 || close < open)) {
            thought.append('\n').append(said, 0, close);
            from = close + CLOSE.length();
        }
        StringBuilder kept = new StringBuilder();
        for (; open >= 0; open = said.indexOf(OPEN, from)) {
            close = said.indexOf(CLOSE, open);
            kept.append(said, from, open);
            from = open;
            if (close < 0 && !kept.toString().isBlank()) {
                // An answer that mentions the tag, and no thought that was cut short.
                break;
            }
            thought.append('\n').append(said, open + OPEN.length(), close < 0 ? said.length() : close);
            from = close < 0 ? said.length() : close + CLOSE.length();
        }
        String rest = kept.append(said, from, said.length()).toString();
        return new Prose(
                rest.length() == said.length() ? said : rest.strip(),
                thought.toString().strip());
    }

    private static String text(JsonNode content) {
        if (!content.isArray()) {
            return content.asText("");
        }
        StringBuilder text = new StringBuilder();
        for (JsonNode block : content) {
            switch (Json.text(block, "type")) {
                case "text", "output_text" -> text.append(Json.text(block, "text"));
                case "" -> text.append(block.isTextual() ? block.asText() : Json.text(block, "text"));
                default -> {}
            }
        }
        return text.toString();
    }
}
