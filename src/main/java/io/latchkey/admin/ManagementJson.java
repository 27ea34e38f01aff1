package io.latchkey.admin;

import io.latchkey.input.MergePatch;
import io.latchkey.input.Patchable;
import io.latchkey.token.Rotation;
import io.latchkey.wire.Json;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.MultivaluedMap;
import jakarta.ws.rs.ext.MessageBodyReader;
import jakarta.ws.rs.ext.MessageBodyWriter;
import jakarta.ws.rs.ext.Provider;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.lang.annotation.Annotation;
import java.lang.reflect.Type;

/** Converts between HTTP bodies and the resources' typed parameters and results, in place of Quarkus's lenient default. */
final class ManagementJson {
    private ManagementJson() {}

    /** Reads a whole record, as for a POST. */
    @Provider
    public static class RecordReader implements MessageBodyReader<Record> {
        @Override
        public boolean isReadable(Class<?> type, Type generic, Annotation[] annotations, MediaType media) {
            return Patchable.class.isAssignableFrom(type);
        }

        @Override
        public Record readFrom(
                Class<Record> type,
                Type generic,
                Annotation[] annotations,
                MediaType media,
                MultivaluedMap<String, String> headers,
                InputStream stream) {
            var body = JsonBody.read(stream, headers::getFirst);
            // All fields of a rotation are optional, and so is its body.
            boolean omitted = body.isEmpty() && Rotation.class.isAssignableFrom(type);
            return MergePatch.readNew(type, omitted ? Json.object() : body.asObject());
        }
    }

    /** Reads the body of a PATCH. */
    @Provider
    public static class PatchReader implements MessageBodyReader<MergePatch<?>> {
        @Override
        public boolean isReadable(Class<?> type, Type generic, Annotation[] annotations, MediaType media) {
            return type == MergePatch.class;
        }

        @Override
        public MergePatch<?> readFrom(
                Class<MergePatch<?>> type,
                Type generic,
                Annotation[] annotations,
                MediaType media,
                MultivaluedMap<String, String> headers,
                InputStream stream) {
            return new MergePatch<>(JsonBody.read(stream, headers::getFirst).asObject());
        }
    }

    /** Writes a record with a field on each line. */
    @Provider
    @Produces(MediaType.APPLICATION_JSON)
    public static class RecordWriter implements MessageBodyWriter<Record> {
        @Override
        public boolean isWriteable(Class<?> type, Type generic, Annotation[] annotations, MediaType media) {
            return type.isRecord();
        }

        @Override
        public void writeTo(
                Record body,
                Class<?> type,
                Type generic,
                Annotation[] annotations,
                MediaType media,
                MultivaluedMap<String, Object> headers,
                OutputStream stream)
                throws IOException {
            byte[] bytes = Json.indented(body);
            headers.putSingle("Content-Length", bytes.length);
            stream.write(bytes);
        }
    }
}
