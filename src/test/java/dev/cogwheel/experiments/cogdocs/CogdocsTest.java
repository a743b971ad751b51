package dev.cogwheel.experiments.cogdocs;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import dev.cogwheel.text.Documents;
import java.util.HashMap;
import java.util.Map;
import org.junit.jupiter.api.Test;

class CogdocsTest {
    private final Map<String, Cogdoc> files = new HashMap<>();

    private void put(String path, String text) {
        files.put(path, Cogdoc.read(text.getBytes(UTF_8)));
    }

    private void rubric(String rubric) {
        put("t.cog.md", "---\nvariant_class: task\ncase: {prompt: Hi, rubric: " + rubric + "}\n---\n");
    }

    private JsonNode fields(String front) {
        put("e.cog.md", "---\ntype: workflow.experiment\ncreated: 2026-01-01\n" + front + "\n---\n");
        return new Cogdocs(files).experiment("e").fields();
    }

    private static String json(String yaml) {
        return Documents.read(yaml, Documents.Dialect.DATA).getFirst().toString();
    }

    @Test
    void filesAreReadAsPeopleSaveThem() {
        String prompt =
                "---\r\nvariant_class: system-prompt\r\n---\r\n## Variant content\r\nSé\r\n### calm\r\n## Notes\r\nno";
        files.put("a/deep/calm.COG.MD", Cogdoc.read(prompt.getBytes(UTF_16)));
        put("a-z/calm.cog.md", prompt.replace("Sé", "later"));
        put("td.cog.md", "\uFEFF---\nvariant_class: tool-description\noverrides: {get_time: Time}\n---");
        rubric("{content_contains: 42}");

        assertThat(
                        fields(
                                "variants: {system-prompt: calm, tool_description: [td], model: a/b}\ntasks: t\nbaseline_variant: calm"))
                .hasToString(json("""
                        systemPrompts: [{id: calm, content: "Sé\\n### calm"}]
                        toolDescriptions: [{id: td, overrides: {get_time: Time}}]
                        models: [a/b]
                        baselineVariant: calm
                        tasks: [{id: t, prompt: Hi, rubric: {contentContains: ["42"]}}]
                        """));
    }

    @Test
    void onlyTheRubricsOwnKeysChangeCase() {
        rubric(
                "{json_schema: {a_b: null}, expected_tool_arguments: {get_time: {time_zone: []}}, judge: null, forbidden_tools: []}");
        assertThat(fields("tasks: t").at("/tasks/0/rubric"))
                .hasToString(json("{jsonSchema: {a_b: null}, expectedToolArguments: {get_time: {time_zone: []}}}"));
    }

    @Test
    void nothingThatWouldWeakenTheTestIsDropped() {
        rubric("{judge: Kind}");
        assertThatThrownBy(() -> fields("tasks: [t, gone]")).hasMessageContainingAll("e.cog.md", "gone");
        assertThatThrownBy(() -> fields("tasks: t\nvariants: {heat: 1}"))
                .hasMessageContaining("variants.heat is no axis");
        assertThatThrownBy(() -> fields("tasks: t\nvariants: {system_prompt: t}"))
                .hasMessageContaining("system-prompt");
        assertThatThrownBy(() -> fields("tasks: t\nbaseline_variant: x")).hasMessageContaining("on no axis");
        rubric("{content_contain: x}");
        assertThatThrownBy(() -> fields("tasks: t")).hasMessageContainingAll("t.cog.md", "content_contain is no known");
        rubric("{content_contains: []}");
        assertThatThrownBy(() -> fields("tasks: t")).hasMessageContaining("has no check");
    }

    @Test
    void anUnreadableFileIsNamedWithItsLineWhenAnIdIsMissing() {
        put("t.cog.md", "---\nid: t\nid: u\n---\n");
        put("big.cog.md", "x".repeat(Limits.FILE_BYTES + 1));
        assertThatThrownBy(() -> fields("tasks: t")).hasMessageContainingAll("t.cog.md: line 3", "1 MiB");
    }

    @Test
    void tooManyFilesAreRefused() {
        Limits limits = new Limits();
        for (int i = 0; i < Limits.FILES; i++) {
            limits.count(1);
        }
        assertThatThrownBy(() -> limits.count(1)).hasMessageContaining("10,000");
    }
}
