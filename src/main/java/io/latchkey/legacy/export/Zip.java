package io.latchkey.legacy.export;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.latchkey.wire.Text;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.zip.CRC32;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipFile;

/** The files of a zip, within the limits. A file is unpacked only if asked for, and never past its declared size. */
final class Zip implements AutoCloseable {
    /** Starts each entry of the central directory (APPNOTE section 4.3.12). */
    private static final int ENTRY_SIGNATURE = 0x504b0102;

    private final ZipFile zip;
    private final Map<String, ZipEntry> files = new TreeMap<>();

    private Zip(ZipFile zip) {
        this.zip = zip;
    }

    static Zip open(String source, Path file, Limits limits) throws IOException {
        countEntries(file, limits);
        try {
            // Any bytes are valid ISO-8859-1, so a name in an unmarked code page does not make the zip unreadable.
            var opened = new Zip(new ZipFile(file.toFile(), ISO_8859_1));
            try {
                opened.list(limits);
                return opened;
            } catch (RuntimeException e) {
                opened.close();
                throw e;
            }
        } catch (ZipException | EOFException | IllegalArgumentException e) {
            throw Fields.refuse(source, cause(String.valueOf(e.getMessage())));
        }
    }

    List<String> paths() {
        return List.copyOf(files.keySet());
    }

    /** The JDK checks neither the size nor the checksum of what it unpacks, so this does first. */
    Content content(String path) throws IOException {
        ZipEntry entry = Objects.requireNonNull(files.get(path));
        var checksum = new CRC32();
        long size = 0;
        try (InputStream in = zip.getInputStream(entry)) {
            byte[] buffer = new byte[4096];
            for (int length = in.read(buffer); length >= 0 && size <= entry.getSize(); length = in.read(buffer)) {
                checksum.update(buffer, 0, length);
                size += length;
            }
        } catch (ZipException | EOFException e) {
            throw Fields.refuse(path, "is damaged in the zip and cannot be unpacked");
        }
        if (size != entry.getSize() || checksum.getValue() != entry.getCrc()) {
            throw Fields.refuse(path, "is damaged in the zip: its size or checksum is wrong");
        }
        return () -> zip.getInputStream(entry);
    }

    @Override
    public void close() throws IOException {
        zip.close();
    }

    private void list(Limits limits) {
        for (ZipEntry entry : Collections.list(zip.entries())) {
            limits.countUnpacked(entry.getSize());
            String name = decode(entry.getName());
            String path = ExportPaths.clean(name);
            limits.countPath(path);
            boolean folder = name.endsWith("/") || name.endsWith("\\");
            if (!folder && !ExportPaths.isLitter(path) && files.put(path, entry) != null) {
                throw Fields.refuse(path, "is in the zip twice");
            }
        }
    }

    /** macOS writes names in UTF-8 without marking them so. */
    private static String decode(String name) {
        boolean bytes = name.chars().allMatch(c -> c <= 0xFF);
        return bytes ? Text.decode(name.getBytes(ISO_8859_1)) : name;
    }

    /** Counts before the directory is loaded, and without trusting the count that the zip gives for itself. */
    private static void countEntries(Path file, Limits limits) throws IOException {
        try (InputStream in = Files.newInputStream(file)) {
            byte[] buffer = new byte[64 * 1024];
            int window = 0;
            for (int length = in.read(buffer); length >= 0; length = in.read(buffer)) {
                for (int i = 0; i < length; i++) {
                    window = window << 8 | Byte.toUnsignedInt(buffer[i]);
                    if (window == ENTRY_SIGNATURE) {
                        limits.countEntries(1);
                    }
                }
            }
        }
    }

    private static String cause(String message) {
        if (message.contains("encrypted")) {
            return "the zip is protected by a password; zip it again without one";
        }
        return message.contains("compression method")
                ? "the zip uses a compression other than Deflate; zip it again with the default settings"
                : "the zip is damaged or cut short";
    }
}
