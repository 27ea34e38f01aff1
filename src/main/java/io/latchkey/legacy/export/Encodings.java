package io.latchkey.legacy.export;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.LineNumberReader;
import java.io.PushbackReader;
import java.io.Reader;
import java.io.Writer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.util.HexFormat;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Finds the encoding of each file of an export, and remembers where it had to guess. */
final class Encodings {
    private static final Charset UTF_32BE = Charset.forName("UTF-32BE");
    private static final Charset UTF_32LE = Charset.forName("UTF-32LE");
    private static final Charset WINDOWS_1252 = Charset.forName("windows-1252");
    private static final char BYTE_ORDER_MARK = '\uFEFF';
    private static final char REPLACEMENT = '\uFFFD';

    private final @Nullable Charset codePage;
    private final Set<String> guessed = new LinkedHashSet<>();

    /** @param codePage what the user says that files not in Unicode are written in */
    Encodings(@Nullable Charset codePage) {
        this.codePage = codePage;
    }

    /** The text after any byte-order marks. Reading it fails where the bytes do not fit the encoding. */
    Reader open(String source, Content content) throws IOException {
        Charset charset = detect(source, content);
        var text = new PushbackReader(new InputStreamReader(content.open(), charset.newDecoder()));
        try {
            int first = text.read();
            while (first == BYTE_ORDER_MARK) {
                first = text.read();
            }
            if (first >= 0) {
                text.unread(first);
            }
            return text;
        } catch (IOException e) {
            text.close();
            throw e;
        }
    }

    List<Remark> guesses() {
        String reason = "It is not in Unicode and was read as windows-1252. If names look wrong in a dry run, name its"
                + " code page with the parameter encoding";
        return guessed.stream().map(file -> new Remark("file", file, reason)).toList();
    }

    private Charset detect(String source, Content content) throws IOException {
        Charset marked;
        try (InputStream in = content.open()) {
            marked = marked(HexFormat.of().formatHex(in.readNBytes(4)));
        }
        if (marked != null) {
            return marked;
        }
        if (isUtf8(content)) {
            return UTF_8;
        }
        if (codePage != null) {
            return codePage;
        }
        refuseMixture(source, content);
        guessed.add(source);
        return WINDOWS_1252;
    }

    // Without a mark, the zero bytes of JSON's first ASCII character tell the width and order (RFC 4627 section 3).
    private static @Nullable Charset marked(String head) {
        if (head.startsWith("efbbbf")) {
            return UTF_8;
        }
        if (head.startsWith("0000")) {
            return UTF_32BE;
        }
        if (head.equals("fffe0000") || head.startsWith("000000", 2)) {
            return UTF_32LE;
        }
        if (head.startsWith("feff") || head.startsWith("00")) {
            return UTF_16BE;
        }
        return head.startsWith("fffe") || head.startsWith("00", 2) ? UTF_16LE : null;
    }

    /** Reading UTF-8 as a code page because of one stray byte would garble every name with an accent. */
    private static void refuseMixture(String source, Content content) throws IOException {
        boolean hasUtf8 = false;
        int strayLine = 0;
        try (var text = new LineNumberReader(new InputStreamReader(content.open(), UTF_8))) {
            for (int c = text.read(); c >= 0; c = text.read()) {
                if (c != REPLACEMENT) {
                    hasUtf8 |= c > 0x7F;
                } else if (strayLine == 0) {
                    strayLine = text.getLineNumber() + 1;
                }
            }
        }
        if (hasUtf8) {
            throw Fields.refuse(
                    source,
                    "is partly UTF-8, but line " + strayLine
                            + " is not; save it as UTF-8, or name its code page with the parameter encoding");
        }
    }

    private static boolean isUtf8(Content content) throws IOException {
        try (Reader text = new InputStreamReader(content.open(), UTF_8.newDecoder())) {
            text.transferTo(Writer.nullWriter());
            return true;
        } catch (CharacterCodingException e) {
            return false;
        }
    }
}
