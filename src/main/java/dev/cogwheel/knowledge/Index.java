package dev.cogwheel.knowledge;

import dev.cogwheel.text.Text;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.lucene.document.Field;
import org.apache.lucene.document.TextField;
import org.apache.lucene.index.DirectoryReader;
import org.apache.lucene.index.IndexWriter;
import org.apache.lucene.index.IndexWriterConfig;
import org.apache.lucene.index.NoMergePolicy;
import org.apache.lucene.index.Term;
import org.apache.lucene.search.BooleanClause;
import org.apache.lucene.search.BooleanQuery;
import org.apache.lucene.search.BoostQuery;
import org.apache.lucene.search.IndexSearcher;
import org.apache.lucene.search.ScoreDoc;
import org.apache.lucene.search.TermQuery;
import org.apache.lucene.store.ByteBuffersDirectory;
import org.apache.lucene.store.Directory;

/** Ranks chunks by BM25. It lives on the heap and holds no file or thread, so there is nothing to close. */
final class Index {
    /** The share of the best score below which a chunk is not relevant. */
    private static final float RELEVANT = 0.2f;

    /** With every part, this stays under Lucene's 1,024 clauses. */
    private static final int MAX_STEMS = 200;

    private static final Words WORDS = new Words();

    private enum Part {
        /** Has the headings too, so that a word that is common in text is not taken for a rare one. */
        TEXT(1),
        HEADINGS(0.7f),
        /** The module's name, description and capabilities. */
        MODULE(0.3f),
        /** A page's title, on its example and its fields: whoever names a thing needs those first. */
        EXAMPLE_OF(2.5f),
        FIELDS_OF(1.5f);

        private final float weight;

        Part(float weight) {
            this.weight = weight;
        }

        Field holding(String text) {
            return new TextField(name(), text, Field.Store.NO);
        }
    }

    private final List<Chunk> chunks = new ArrayList<>();
    private final IndexSearcher searcher;

    Index(List<KnowledgeModule> modules) {
        Directory directory = new ByteBuffersDirectory();
        // With no merges, a document's number is its place in the list.
        IndexWriterConfig config = new IndexWriterConfig(WORDS).setMergePolicy(NoMergePolicy.INSTANCE);
        try {
            try (IndexWriter writer = new IndexWriter(directory, config)) {
                for (KnowledgeModule module : modules) {
                    String about = about(module.manifest());
                    for (Chunk chunk : module.chunks()) {
                        writer.addDocument(fields(chunk, about));
                        chunks.add(chunk);
                    }
                }
            }
            searcher = new IndexSearcher(DirectoryReader.open(directory));
            searcher.setQueryCache(null);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static String about(Manifest manifest) {
        // The manual is about everything that it is asked, which says nothing of one chunk.
        return manifest.name().equals(Library.MANUAL_NAME)
                ? manifest.name()
                : Text.cut(
                        manifest.name() + " " + String.join(" ", manifest.capabilities()) + " "
                                + manifest.description(),
                        500);
    }

    private static List<Field> fields(Chunk chunk, String about) {
        List<String> above = chunk.headings();
        String headings = above.isEmpty() ? chunk.file() : String.join("\n", above);
        List<Field> fields = new ArrayList<>(List.of(
                Part.TEXT.holding(headings + "\n" + chunk.text()),
                Part.HEADINGS.holding(headings),
                Part.MODULE.holding(about)));
        switch (above.size() == 2 ? Text.fold(above.getLast()) : "") {
            case "example" -> fields.add(Part.EXAMPLE_OF.holding(above.getFirst()));
            case "fields" -> fields.add(Part.FIELDS_OF.holding(above.getFirst()));
            default -> {}
        }
        return fields;
    }

    /** The relevant chunks, best first. The task is only ever words: no query parser sees it. */
    List<Chunk> rank(String task) {
        try {
            BooleanQuery.Builder query = new BooleanQuery.Builder();
            for (String stem : rarestStems(task)) {
                for (Part part : Part.values()) {
                    query.add(
                            new BoostQuery(new TermQuery(new Term(part.name(), stem)), part.weight),
                            BooleanClause.Occur.SHOULD);
                }
            }
            ScoreDoc[] hits = searcher.search(query.build(), Math.max(1, chunks.size())).scoreDocs;
            return Stream.of(hits)
                    .takeWhile(hit -> hit.score >= hits[0].score * RELEVANT)
                    .map(hit -> chunks.get(hit.doc))
                    .toList();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private List<String> rarestStems(String task) throws IOException {
        Map<String, Integer> uses = new LinkedHashMap<>();
        for (String stem : WORDS.of(task)) {
            int inText = searcher.getIndexReader().docFreq(new Term(Part.TEXT.name(), stem));
            uses.put(stem, inText + searcher.getIndexReader().docFreq(new Term(Part.MODULE.name(), stem)));
        }
        return uses.entrySet().stream()
                .filter(use -> use.getValue() > 0)
                .sorted(Map.Entry.comparingByValue())
                .limit(MAX_STEMS)
                .map(Map.Entry::getKey)
                .toList();
    }
}
