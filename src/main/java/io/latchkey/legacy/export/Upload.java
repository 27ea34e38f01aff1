package io.latchkey.legacy.export;

import io.latchkey.problem.Problem;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** An export on its way in. It waits in a file that only this user can read, since a zip is read from its end. */
public final class Upload implements AutoCloseable {
    private final Path file;

    private Upload(Path file) {
        this.file = file;
    }

    /** Stops as soon as the body is known to be too large. The declared length is negative when unknown. */
    public static Upload receive(InputStream body, long declaredLength) throws IOException {
        Limits.checkUpload(declaredLength);
        var upload = new Upload(Files.createTempFile("latchkey-import-", ".tmp"));
        try (OutputStream out = Files.newOutputStream(upload.file)) {
            byte[] buffer = new byte[64 * 1024];
            long total = 0;
            for (int length = next(body, buffer); length >= 0; length = next(body, buffer)) {
                total += length;
                Limits.checkUpload(total);
                out.write(buffer, 0, length);
            }
            return upload;
        } catch (IOException | RuntimeException e) {
            upload.close();
            throw e;
        }
    }

    /** Files that are not in Unicode are read in the code page, or without one as windows-1252, with a remark. */
    public Export read(@Nullable Charset codePage) throws IOException {
        return new ExportReader(codePage).read(file);
    }

    @Override
    public void close() throws IOException {
        Files.deleteIfExists(file);
    }

    private static int next(InputStream body, byte[] buffer) {
        try {
            return body.read(buffer);
        } catch (IOException e) {
            throw Problem.badInput("The export did not arrive whole").exception();
        }
    }
}
