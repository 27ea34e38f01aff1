package io.latchkey.legacy.export;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import io.latchkey.problem.ProblemException;
import io.latchkey.wire.Text;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Tells the form of an export by its content, since browsers and scripts label uploads as they please. */
final class ExportReader {
    private static final String UPLOAD = "The export";
    private static final String ZIP = "504b";
    private static final Map<String, String> OTHER_ARCHIVES =
            Map.of("1f8b", "gzip", "377abcaf", "7z", "52617221", "RAR", "fd377a58", "xz", "425a68", "bzip2");

    private final Limits limits = new Limits();
    private final Encodings encodings;
    private final JsonFiles json;

    ExportReader(@Nullable Charset codePage) {
        encodings = new Encodings(codePage);
        json = new JsonFiles(encodings, limits);
    }

    Export read(Path file) throws IOException {
        String head;
        try (InputStream in = Files.newInputStream(file)) {
            head = HexFormat.of().formatHex(in.readNBytes(4));
        }
        OTHER_ARCHIVES.forEach((magic, format) -> {
            if (head.startsWith(magic)) {
                throw Fields.refuse(UPLOAD, "is a " + format + " archive; send a zip or a JSON file");
            }
        });
        Findings found = head.startsWith(ZIP) ? zip(file) : single(UPLOAD, () -> Files.newInputStream(file));
        return found.toExport(encodings.guesses());
    }

    private Findings zip(Path file) throws IOException {
        try (Zip zip = Zip.open(UPLOAD, file, limits)) {
            List<String> paths = zip.paths();
            List<String> jsonFiles = paths.stream()
                    .filter(path -> path.toLowerCase(Locale.ROOT).endsWith(".json"))
                    .toList();
            if (jsonFiles.size() == 1 && !ExportPaths.isApiFile(jsonFiles.get(0))) {
                return single(jsonFiles.get(0), zip.content(jsonFiles.get(0)));
            }
            refuseBundle(paths);
            var folder = new FolderExport(UPLOAD, paths);
            for (String path : paths) {
                if (folder.needs(path)) {
                    add(folder, path, zip.content(path));
                }
            }
            return folder.finish();
        }
    }

    private void add(FolderExport folder, String path, Content content) throws IOException {
        try {
            folder.add(path, json.read(path, content, in -> json.item(path, in, folder.unneededIn(path))));
        } catch (ProblemException e) {
            if (!folder.isOptional(path) || e.problem().statusCode() != 400) {
                throw e;
            }
            folder.reportUnreadable(path, e.problem().errorMessage());
        }
    }

    /** A zip without api.json is most often several exports, each in a file of its own. */
    private static void refuseBundle(List<String> paths) {
        List<String> files = paths.stream()
                .filter(path -> path.toLowerCase(Locale.ROOT).matches("(?s).*\\.(json|zip)"))
                .sorted()
                .toList();
        if (!files.isEmpty() && paths.stream().noneMatch(ExportPaths::isApiFile)) {
            throw Fields.refuse(
                    UPLOAD,
                    "has no api.json, but holds " + Text.printable(String.join(", ", files), 400)
                            + "; if these are exports, unpack the zip and import one at a time");
        }
    }

    private Findings single(String source, Content content) throws IOException {
        Outline outline = json.read(source, content, parser -> outline(source, parser));
        if (outline.isProject()) {
            return json.read(source, content, new ProjectExport(source, json, limits)::read);
        }
        var folder = new FolderExport(source, outline.paths());
        return json.read(source, content, parser -> {
                    walk(source, parser, "", path -> {
                        if (folder.needs(path)) {
                            folder.add(path, json.item(path, parser, folder.unneededIn(path)));
                        }
                    });
                    return folder;
                })
                .finish();
    }

    private record Outline(boolean isProject, List<String> paths) {}

    private Outline outline(String source, JsonParser parser) throws IOException {
        List<String> paths = new ArrayList<>();
        if (parser.currentToken() == JsonToken.START_ARRAY) {
            parser.skipChildren();
            return new Outline(true, paths);
        }
        walk(source, parser, "", path -> {
            limits.countEntries(1);
            limits.countPath(path);
            paths.add(path);
        });
        paths.removeIf(ExportPaths::isLitter);
        return new Outline(paths.contains("url_name"), paths);
    }

    @FunctionalInterface
    private interface Visitor {
        /** Called with the parser on the file's value, which it may consume. */
        void file(String path) throws IOException;
    }

    /** The single JSON file is a tree whose keys start with {d} for a folder and {f} for a file. */
    private static void walk(String source, JsonParser parser, String folder, Visitor visitor) throws IOException {
        if (parser.currentToken() != JsonToken.START_OBJECT) {
            throw folder.isEmpty()
                    ? Fields.refuse(source, "is not an export: it holds neither a JSON object nor an array")
                    : Fields.refuse(folder, "a folder must be a JSON object");
        }
        while (parser.nextToken() != JsonToken.END_OBJECT) {
            String key = parser.currentName();
            parser.nextToken();
            if (key.startsWith("{d}")) {
                walk(source, parser, folder + key.substring(3) + "/", visitor);
            } else {
                visitor.file(ExportPaths.clean(folder + (key.startsWith("{f}") ? key.substring(3) : key)));
                parser.skipChildren();
            }
        }
    }
}
