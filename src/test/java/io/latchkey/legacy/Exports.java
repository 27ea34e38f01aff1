package io.latchkey.legacy;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import com.fasterxml.jackson.databind.JsonNode;
import io.latchkey.legacy.export.Export;
import io.latchkey.legacy.export.Upload;
import io.latchkey.problem.Problem;
import io.latchkey.problem.ProblemException;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.Charset;
import java.util.Objects;

/** Reads exports as an upload would be read. */
public final class Exports {
    private Exports() {}

    public static Export read(JsonNode project) {
        return read(project.toString().getBytes(UTF_8));
    }

    public static Export read(byte[] bytes) {
        return read(bytes, null);
    }

    public static Export read(byte[] bytes, Charset codePage) {
        try (Upload upload = Upload.receive(new ByteArrayInputStream(bytes), -1)) {
            return upload.read(codePage);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public static Problem refusal(byte[] bytes) {
        ProblemException refusal = catchThrowableOfType(ProblemException.class, () -> read(bytes));
        return Objects.requireNonNull(refusal, "The export was accepted").problem();
    }
}
