package dev.cogwheel.knowledge;

import static dev.cogwheel.knowledge.Modules.expertise;
import static dev.cogwheel.knowledge.Modules.library;
import static dev.cogwheel.knowledge.Modules.problems;
import static dev.cogwheel.knowledge.Modules.withFiles;
import static dev.cogwheel.knowledge.Modules.withPage;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.entry;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.cogwheel.reconcile.Clusters;
import io.fabric8.kubernetes.api.model.ConfigMap;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class LibraryTest {
    private static final String PAGE = "---\ntitle: x\n---\n# Okapi\n\nFeuilles à l'aube.\n\n- one\n- two\n";

    @TempDir
    Path folder;

    private Path write(String file, byte[] content) throws IOException {
        Files.createDirectories(folder.resolve(file).getParent());
        return Files.write(folder.resolve(file), content);
    }

    private Path write(String file, String text) throws IOException {
        return write(file, text.getBytes(UTF_8));
    }

    private Path zoo() throws IOException {
        write("zoo/manifest.json", "{\"name\": \"zoo\"}");
        return write("zoo/page.md", PAGE).getParent();
    }

    private Library load() {
        return Library.load(List.of(folder), List.of());
    }

    private static ConfigMap requiring(String name, String... required) {
        ObjectNode manifest = new Manifest(name, "", "", List.of(), List.of(required)).json();
        return withFiles(name, Map.of(Manifest.FILE, manifest.toString(), "page.md", "okapi " + name));
    }

    private static ConfigMap[] many(int count, String page) {
        return IntStream.range(0, count)
                .mapToObj(i -> withPage("m%03d".formatted(i), page))
                .toArray(ConfigMap[]::new);
    }

    @Test
    void aModuleIsActiveOnlyWithAllThatItRequires() {
        Library library = library(
                requiring("app", "base", "cogwheel"),
                requiring("cog-base"),
                requiring("above", "lonely"),
                requiring("lonely", "absent"),
                requiring("hen", "egg"),
                requiring("egg", "hen"),
                requiring("cook", "app", "egg"),
                requiring("self", "self"));
        assertThat(problems(library))
                .containsOnly(
                        entry("above", "it requires lonely, which is not active"),
                        entry("lonely", "it requires absent, which is missing; add that module"),
                        entry("hen", "requires forms a cycle: egg -> hen -> egg"),
                        entry("egg", "requires forms a cycle: egg -> hen -> egg"),
                        entry("cook", "it requires egg, which is not active"),
                        entry("self", "requires forms a cycle: self -> self"));
        assertThat(library.rank("okapi")).map(Chunk::module).containsExactlyInAnyOrder("app", "cog-base");
    }

    @Test
    void aNameGoesToTheManualThenToAFolder() throws IOException {
        Path zoo = zoo();
        Library library =
                Library.load(List.of(folder, zoo), List.of(withPage("zoo", "okapi"), withPage("cogwheel", "okapi")));
        assertThat(problems(library).get("zoo")).contains("its name is taken (" + zoo + ")");
        assertThat(problems(library).get("cogwheel")).contains("built-in");
        assertThat(library.rank("okapi"))
                .singleElement()
                .matches(chunk -> chunk.text().contains("Feuilles"));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            {"name": "a",                        | manifest.json:
            []                                   | one JSON object
            {}                                   | name must be
            {"name": "../a"}                     | name must be
            {"name": "a", "description": []}     | description must be text
            {"name": "a", "requires": "b"}       | requires must be a list
            {"name": "a", "capabilities": [1]}   | capabilities must be a list
            """)
    void aBadManifestStopsOnlyItsOwnModule(String manifest, String problem) {
        Library library = library(withFiles("bad", Map.of(Manifest.FILE, manifest)), withPage("zoo", PAGE));
        assertThat(problems(library).get("bad")).contains(problem);
        assertThat(library.inactive()).containsExactly("bad");
        assertThat(expertise(library, "okapi")).contains("Feuilles");
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE"})
    void filesSavedOnWindowsReadLikeCleanOnes(String encoding) throws IOException {
        Function<String, byte[]> saved =
                text -> ("\uFEFF" + text.replace("\n", "\r\n")).getBytes(Charset.forName(encoding));
        write("zoo/manifest.json", saved.apply("{\n\"name\": \"zoo\", \"entrypoint\": \"module.py\"}\n"));
        write("zoo/page.MD", saved.apply(PAGE));
        ConfigMap map = withFiles("zoo", Map.of());
        map.setBinaryData(Map.of("page.MD", Base64.getEncoder().encodeToString(saved.apply(PAGE))));
        assertThat(List.of(expertise(load(), "okapi"), expertise(library(map), "okapi")))
                .containsOnly("## Okapi (zoo/page.MD)\n\nFeuilles à l'aube.\n\n- one\n- two");
    }

    @ParameterizedTest
    @ValueSource(strings = {"ISO-8859-1", "UTF-16LE"})
    void anotherEncodingIsNamedWithItsFile(String encoding) throws IOException {
        zoo();
        write("zoo/old.md", PAGE.getBytes(Charset.forName(encoding)));
        assertThat(problems(load()).get("zoo")).startsWith("old.md: ").endsWith("as UTF-8");
    }

    @Test
    void anEditIsSeenAtTheNextCall() throws IOException {
        zoo();
        assertThat(expertise(load(), "okapi")).contains("Feuilles");
        write("zoo/page.md", PAGE.replace("Feuilles", "Branches"));
        assertThat(expertise(load(), "okapi")).contains("Branches");
    }

    @Test
    void onlyTheModulesOwnMarkdownIsRead() throws IOException {
        Path zoo = zoo();
        for (String file :
                List.of(".git/a.md", ".a.md", "node_modules/a.md", "a.txt", "deep/a.markdown", "..data/b.md")) {
            write("zoo/" + file, "okapi " + file);
        }
        // As in a mounted ConfigMap.
        Files.createSymbolicLink(zoo.resolve("b.md"), Path.of("..data/b.md"));
        assertThat(load().rank("okapi"))
                .map(Chunk::file)
                .containsExactlyInAnyOrder("page.md", "deep/a.markdown", "b.md");

        Files.createSymbolicLink(zoo.resolve("out.md"), write("private.txt", "okapi"));
        assertThat(problems(load()).get("zoo")).contains("out.md is a link out of the module");
    }

    @Test
    void aFolderWithNoManifestIsListedButRaisesNoAlarm() throws IOException {
        zoo();
        write("vpc/README.md", "A Terraform module");
        assertThat(problems(load()).get("vpc")).contains("it has no manifest.json");
        assertThat(load().inactive()).isEmpty();
        assertThat(problems(Library.load(List.of(folder.resolve("gone")), List.of()))
                        .get("gone"))
                .endsWith("does not exist");
    }

    @Test
    void aModuleLoadsAtEachLimitAndNotPastIt() {
        Map<String, Function<Integer, ConfigMap>> limits = Map.of(
                "20000 lines", past -> withPage("m", "\n".repeat(20_000 + past)),
                "5000 chunks", past -> withPage("m", "# a\nb\n".repeat(5_000 + past)),
                "2 MiB", past -> withPage("m", "a".repeat((2 << 20) - "{\"name\": \"m\"}".length() + past)),
                "16384 characters",
                        past -> withFiles(
                                "m", Map.of(Manifest.FILE, " ".repeat(16_384 - 12 + past) + "{\"name\":\"m\"}")),
                "500 files",
                        past -> withFiles(
                                "m",
                                IntStream.range(1, 500 + past)
                                        .boxed()
                                        .collect(Collectors.toMap(i -> i + ".md", _ -> "a"))));
        limits.forEach((limit, module) -> {
            assertThat(problems(library(module.apply(0)))).as(limit).isEmpty();
            assertThat(problems(library(module.apply(1))).get("m")).contains(limit);
        });
    }

    @Test
    void aLibraryKeepsWhatCameBeforeItsLimits() {
        assertThat(problems(library(many(200, "a")))).isEmpty();
        assertThat(problems(library(many(203, "a"))))
                .containsOnly(entry("m200", "the limit is 200 modules, so it and 2 more were left out"));
        assertThat(problems(library(many(4, "# a\nb\n".repeat(5_000)))))
                .containsOnly(entry("m003", "with it the modules pass the limit of 20000 chunks in all"));
        assertThat(problems(library(many(8, "a".repeat(1 << 20)))))
                .containsOnly(entry("m007", "with it the modules pass the limit of 8 MiB in all"));
    }

    @Test
    void foldersHaveLimitsToo() throws IOException {
        zoo();
        write("zoo/" + "a/".repeat(10) + "a.md", "a");
        assertThat(problems(load())).isEmpty();
        write("zoo/" + "a/".repeat(11) + "a.md", "a");
        assertThat(problems(load()).get("zoo")).contains("limit of 10");

        for (int i = 0; i < 10_000; i++) {
            Files.createFile(folder.resolve(i + ".txt"));
        }
        assertThat(problems(load()).values()).singleElement().asString().contains("limit of 10000 files and folders");
    }

    @Test
    void theExampleLoads() throws IOException {
        ConfigMap example = Clusters.serialization()
                .unmarshal(Files.readString(Path.of("examples/knowledge-module.yaml")), ConfigMap.class);
        assertThat(example.getMetadata().getLabels()).containsKey(Library.LABEL);
        assertThat(expertise(library(example), "who gets a critical finding?")).startsWith("## Triage > Escalate");
    }
}
