package io.latchkey.definition;

import com.fasterxml.jackson.core.util.JsonGeneratorDelegate;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.dataformat.yaml.YAMLFactory;
import com.fasterxml.jackson.dataformat.yaml.YAMLGenerator;
import com.fasterxml.jackson.dataformat.yaml.util.StringQuotingChecker;
import java.io.IOException;
import java.io.OutputStream;
import java.util.regex.Pattern;

/** Writes YAML with few quotes, in which any text is read back as it was. */
final class YamlOutput extends JsonGeneratorDelegate {
    /** Outside double quotes, a reader turns the line breaks among these into others, or drops them. */
    private static final Pattern NEEDS_ESCAPE = Pattern.compile("[\\r\\u0085\\u2028\\u2029\\uFEFF]");

    private static final ObjectMapper MAPPER = new ObjectMapper(YAMLFactory.builder()
            .disable(YAMLGenerator.Feature.WRITE_DOC_START_MARKER)
            .enable(YAMLGenerator.Feature.ALWAYS_QUOTE_NUMBERS_AS_STRINGS)
            .enable(YAMLGenerator.Feature.INDENT_ARRAYS_WITH_INDICATOR)
            .stringQuotingChecker(new StringQuotingChecker.Default() {
                private static final long serialVersionUID = 1L;

                @Override
                public boolean needToQuoteName(String name) {
                    return super.needToQuoteName(name) || !name.matches("[\\w./-]+");
                }
            })
            .build());

    YamlOutput(OutputStream out) throws IOException {
        super(MAPPER.createGenerator(out), false);
    }

    @Override
    public void writeString(String text) throws IOException {
        ((YAMLGenerator) delegate)
                .configure(
                        YAMLGenerator.Feature.MINIMIZE_QUOTES,
                        !NEEDS_ESCAPE.matcher(text).find());
        delegate.writeString(text);
    }
}
