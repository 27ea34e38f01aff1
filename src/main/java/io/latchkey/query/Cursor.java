package io.latchkey.query;

import io.latchkey.problem.Problem;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.DateTimeException;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The sort values of a page's last row, as URL-safe text. It is not signed: a made-up cursor only starts the list
 * somewhere else, and its values are bound like any other.
 */
final class Cursor {
    private Cursor() {}

    static String write(List<SortKey> keys, List<@Nullable Object> values) {
        var bytes = new ByteArrayOutputStream();
        try (var out = new DataOutputStream(bytes)) {
            out.writeInt(fingerprint(keys));
            for (Object value : values) {
                out.writeBoolean(value != null);
                if (value != null) {
                    out.writeUTF(value.toString());
                }
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return Base64.getUrlEncoder().withoutPadding().encodeToString(bytes.toByteArray());
    }

    static List<@Nullable Object> read(List<SortKey> keys, String cursor) {
        try (var in = new DataInputStream(
                new ByteArrayInputStream(Base64.getUrlDecoder().decode(cursor)))) {
            boolean sameOrder = in.readInt() == fingerprint(keys);
            List<@Nullable Object> values = new ArrayList<>();
            for (SortKey key : keys) {
                values.add(in.readBoolean() ? key.field().type().fromCursor(in.readUTF()) : null);
            }
            if (!sameOrder || in.read() != -1) {
                throw notACursor();
            }
            return values;
        } catch (IOException | IllegalArgumentException | DateTimeException e) {
            throw notACursor();
        }
    }

    private static int fingerprint(List<SortKey> keys) {
        return keys.stream().map(SortKey::hql).toList().hashCode();
    }

    private static RuntimeException notACursor() {
        return Problem.badInput("after", "is not a position in this list and order; follow `next` unchanged")
                .exception();
    }
}
