package io.latchkey.definition;

import io.latchkey.problem.Problem;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;

/** A request's body in a file that only this user can read, so that a slow upload holds neither memory nor a turn. */
final class SpooledBody {
    private SpooledBody() {}

    /** Keeps at most one byte more than a definition may have. Closing the stream deletes the file. */
    static InputStream receive(InputStream body) throws IOException {
        Path file = Files.createTempFile("latchkey-definition-", ".tmp");
        try {
            try (OutputStream out = Files.newOutputStream(file)) {
                for (long room = Document.maxBytes() + 1; room > 0; ) {
                    byte[] chunk = next(body, (int) Math.min(room, 64 * 1024));
                    out.write(chunk);
                    room = chunk.length == 0 ? 0 : room - chunk.length;
                }
            }
            return Files.newInputStream(file, StandardOpenOption.DELETE_ON_CLOSE);
        } catch (IOException | RuntimeException e) {
            Files.deleteIfExists(file);
            throw e;
        }
    }

    private static byte[] next(InputStream body, int most) {
        try {
            return body.readNBytes(most);
        } catch (IOException e) {
            throw Problem.badInput("The definition did not arrive whole").exception();
        }
    }
}
