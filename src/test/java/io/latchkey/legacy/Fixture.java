package io.latchkey.legacy;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.latchkey.wire.Json;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.Charset;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;

/** The export of a small shop, to be edited and then saved as the single JSON file or as a zip. */
public final class Fixture {
    public static final String PASSWORD = "example-pass";

    private final ObjectNode tree = (ObjectNode) Json.read(resource("shop.json"));

    /** The same shop as an older server exported it. */
    public static JsonNode project() {
        return Json.read(resource("project.json"));
    }

    /** The content of a file, which is created if there is none. */
    public ObjectNode file(String path) {
        return folderOf(path).withObjectProperty(key(path));
    }

    public ObjectNode copy(String from, String to) {
        return file(to).setAll(file(from).deepCopy());
    }

    public Fixture set(String path, String field, Object value) {
        file(path).set(field, Json.tree(value));
        return this;
    }

    public Fixture without(String path) {
        folderOf(path).remove(key(path));
        return this;
    }

    public String text() {
        return tree.toPrettyString();
    }

    public byte[] json() {
        return text().getBytes(UTF_8);
    }

    public byte[] zip() {
        return zip(files());
    }

    public Map<String, byte[]> files() {
        return files(path -> path, text -> text.getBytes(UTF_8));
    }

    public Map<String, byte[]> files(UnaryOperator<String> naming, Function<String, byte[]> saving) {
        Map<String, String> texts = new LinkedHashMap<>();
        collect(tree, "", texts);
        Map<String, byte[]> files = new LinkedHashMap<>();
        texts.forEach((path, text) -> files.put(naming.apply(path), saving.apply(text)));
        return files;
    }

    public static byte[] zip(Map<String, byte[]> files) {
        return zip(files, UTF_8);
    }

    public static byte[] zip(Map<String, byte[]> files, Charset names) {
        var bytes = new ByteArrayOutputStream();
        try (var zip = new ZipOutputStream(bytes, names)) {
            for (Map.Entry<String, byte[]> file : files.entrySet()) {
                zip.putNextEntry(new ZipEntry(file.getKey()));
                zip.write(file.getValue());
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return bytes.toByteArray();
    }

    private static void collect(JsonNode folder, String prefix, Map<String, String> texts) {
        for (Map.Entry<String, JsonNode> entry : folder.properties()) {
            String path = prefix + entry.getKey().substring(3);
            if (entry.getKey().startsWith("{d}")) {
                collect(entry.getValue(), path + "/", texts);
            } else {
                texts.put(path, entry.getValue().toPrettyString());
            }
        }
    }

    private ObjectNode folderOf(String path) {
        ObjectNode folder = tree;
        String[] segments = path.split("/", -1);
        for (int i = 0; i < segments.length - 1; i++) {
            folder = folder.withObjectProperty("{d}" + segments[i]);
        }
        return folder;
    }

    private static String key(String path) {
        return "{f}" + path.substring(path.lastIndexOf('/') + 1);
    }

    private static String resource(String name) {
        try (InputStream in = Fixture.class.getResourceAsStream("/legacy/" + name)) {
            return new String(in.readAllBytes(), UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
