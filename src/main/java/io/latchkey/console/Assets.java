package io.latchkey.console;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.quarkus.runtime.LaunchMode;
import jakarta.inject.Singleton;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.URL;
import java.util.Collections;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Finds the console's files on the class path. {@code lib/<package>/} is that package's mvnpm jar, whichever version
 * the build chose, so the page's import map names no versions.
 */
@Singleton
public class Assets {
    private static final String ROOT = "META-INF/resources/";
    private static final Map<String, String> TYPES = Map.of(
            "html", "text/html;charset=UTF-8",
            "css", "text/css;charset=UTF-8",
            "js", "text/javascript;charset=UTF-8",
            "js.map", "application/json",
            "svg", "image/svg+xml");
    private static final Pattern FILE =
            Pattern.compile("(?:[a-z-]{1,40}/){0,4}[a-z-]{1,40}\\.(html|css|js|js\\.map|svg)");
    private static final Pattern LIBRARY_FILE = Pattern.compile("lib/([a-z-]+)/(.+)");
    private static final Pattern LIBRARY_FOLDER = Pattern.compile("\"/(_static/([a-z-]+)/[^/\"]+/)\"");

    /** uPlot comes as a WebJar, whose version is the one in pom.xml. */
    private static final Map<String, String> UPLOT = Map.of(
            "lib/uplot/uplot.js", "webjars/uplot/1.6.30/dist/uPlot.esm.js",
            "lib/uplot/uplot.css", "webjars/uplot/1.6.30/dist/uPlot.min.css");

    private final ClassLoader loader = Thread.currentThread().getContextClassLoader();
    private final Map<String, String> libraryFolders = libraryFolders(loader);
    private final Map<String, Asset> found = new ConcurrentHashMap<>();

    /** Blocks on the first read of a file. Misses are not kept, so the cache holds no more than the jars do. */
    public Optional<Asset> find(String path) {
        Asset known = found.get(path);
        if (known != null && LaunchMode.current() != LaunchMode.DEVELOPMENT) {
            return Optional.of(known);
        }
        Optional<Asset> asset = read(path);
        asset.ifPresent(file -> found.put(path, file));
        return asset;
    }

    private Optional<Asset> read(String path) {
        Matcher file = FILE.matcher(path);
        if (!file.matches()) {
            return Optional.empty();
        }
        Matcher library = LIBRARY_FILE.matcher(path);
        String name = library.matches() && libraryFolders.containsKey(library.group(1))
                ? libraryFolders.get(library.group(1)) + library.group(2)
                : UPLOT.getOrDefault(path, "console/" + path);
        String type = TYPES.getOrDefault(file.group(1), "application/octet-stream");
        return Optional.ofNullable(loader.getResource(ROOT + name)).map(url -> Asset.of(type, bytes(url)));
    }

    /** Each mvnpm jar names its folder in an import map of its own. */
    private static Map<String, String> libraryFolders(ClassLoader loader) {
        Map<String, String> folders = new HashMap<>();
        try {
            for (URL importMap : Collections.list(loader.getResources("META-INF/importmap.json"))) {
                LIBRARY_FOLDER
                        .matcher(new String(bytes(importMap), UTF_8))
                        .results()
                        .forEach(folder -> folders.put(folder.group(2), folder.group(1)));
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return folders;
    }

    private static byte[] bytes(URL url) {
        try (InputStream in = url.openStream()) {
            return in.readAllBytes();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
