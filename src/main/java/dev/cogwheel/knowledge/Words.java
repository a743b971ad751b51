package dev.cogwheel.knowledge;

import java.io.IOException;
import java.io.Reader;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import org.apache.lucene.analysis.Analyzer;
import org.apache.lucene.analysis.CharArraySet;
import org.apache.lucene.analysis.LowerCaseFilter;
import org.apache.lucene.analysis.StopFilter;
import org.apache.lucene.analysis.TokenStream;
import org.apache.lucene.analysis.Tokenizer;
import org.apache.lucene.analysis.en.EnglishAnalyzer;
import org.apache.lucene.analysis.en.PorterStemFilter;
import org.apache.lucene.analysis.miscellaneous.ASCIIFoldingFilter;
import org.apache.lucene.analysis.miscellaneous.WordDelimiterGraphFilter;
import org.apache.lucene.analysis.pattern.PatternReplaceCharFilter;
import org.apache.lucene.analysis.standard.StandardTokenizer;
import org.apache.lucene.analysis.tokenattributes.CharTermAttribute;

/** Turns text into stems. {@code spec.maxIssues} is found by "maxissues", "max issues" and "issue". */
final class Words extends Analyzer {
    private static final Pattern JOINERS = Pattern.compile("[._:]");
    private static final CharArraySet COMMON = new CharArraySet(
            List.of(
                    "about can do does from have how i its me my our please should we what when where which why you your"
                            .split(" ", -1)),
            false);
    private static final int SPLITTING = WordDelimiterGraphFilter.GENERATE_WORD_PARTS
            | WordDelimiterGraphFilter.GENERATE_NUMBER_PARTS
            | WordDelimiterGraphFilter.SPLIT_ON_CASE_CHANGE
            | WordDelimiterGraphFilter.STEM_ENGLISH_POSSESSIVE
            | WordDelimiterGraphFilter.PRESERVE_ORIGINAL;

    @Override
    protected Reader initReader(String field, Reader text) {
        return new PatternReplaceCharFilter(JOINERS, " ", text);
    }

    @Override
    protected TokenStreamComponents createComponents(String field) {
        Tokenizer tokenizer = new StandardTokenizer();
        TokenStream words =
                new LowerCaseFilter(new WordDelimiterGraphFilter(new ASCIIFoldingFilter(tokenizer), SPLITTING, null));
        TokenStream telling = new StopFilter(new StopFilter(words, EnglishAnalyzer.ENGLISH_STOP_WORDS_SET), COMMON);
        return new TokenStreamComponents(tokenizer, new PorterStemFilter(telling));
    }

    Set<String> of(String text) throws IOException {
        Set<String> stems = new LinkedHashSet<>();
        try (TokenStream stream = tokenStream("", text)) {
            CharTermAttribute stem = stream.addAttribute(CharTermAttribute.class);
            stream.reset();
            while (stream.incrementToken()) {
                stems.add(stem.toString());
            }
            stream.end();
        }
        return stems;
    }
}
