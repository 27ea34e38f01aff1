package io.latchkey.usage;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.latchkey.api.ApiName;
import io.latchkey.token.TokenFacts;
import io.latchkey.wire.AsciiJson;
import io.latchkey.wire.Cidr;
import io.latchkey.wire.Json;
import io.latchkey.wire.PercentCoding;
import io.latchkey.wire.Text;
import io.latchkey.wire.Timestamps;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import io.quarkus.runtime.ShutdownEvent;
import io.quarkus.runtime.StartupEvent;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.io.BufferedOutputStream;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.net.InetAddress;
import java.time.Duration;
import java.time.Instant;
import java.util.Locale;
import java.util.Objects;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.eclipse.microprofile.config.inject.ConfigProperty;
import org.jspecify.annotations.Nullable;

/** A line of JSON on standard output for each request. A reader that is too slow loses lines, and holds up no check. */
@Singleton
public class AccessLog {
    private static final int MAX_WAITING = 8192;
    private static final int MAX_PATH = 1024;
    /** A pipe takes this much in one piece, so that no other output lands inside a line. */
    private static final int ONE_WRITE = 4096;

    private static final Duration STOP_PATIENCE = Duration.ofSeconds(2);
    private static final Pattern TRACEPARENT =
            Pattern.compile("(?!ff)[0-9a-f]{2}-(?!0{32})([0-9a-f]{32})-[0-9a-f]{16}-[0-9a-f]{2}(-.*)?");

    /** Which requests are logged. */
    public enum Level {
        OFF,
        REFUSED,
        ALL
    }

    /** One request. The {@code path} is without its query, and has one character for each byte. */
    public record Entry(
            Instant time,
            @Nullable ApiName api,
            @Nullable TokenFacts token,
            String method,
            String path,
            @Nullable InetAddress address,
            Outcome outcome,
            @Nullable Integer errorCode,
            @Nullable String traceId) {
        public Entry {
            method = Text.printable(method, 32);
            path = path.substring(0, Math.min(path.length(), MAX_PATH));
        }
    }

    private final BlockingQueue<Entry> waiting = new ArrayBlockingQueue<>(MAX_WAITING);
    private final Thread thread = new Thread(this::run, "access-log");
    private final Level level;
    private final Counter dropped;
    private volatile boolean stopping;

    AccessLog(@ConfigProperty(name = "latchkey.access-log", defaultValue = "off") String level, MeterRegistry metrics) {
        if (!level.matches("off|refused|all")) {
            throw new IllegalArgumentException("LATCHKEY_ACCESS_LOG must be off, refused or all");
        }
        this.level = Level.valueOf(level.toUpperCase(Locale.ROOT));
        this.dropped = metrics.counter("latchkey.access.log.dropped");
    }

    /** The trace id in a {@code traceparent} header (W3C Trace Context, section 3.2), or null. */
    public static @Nullable String traceId(@Nullable String traceparent) {
        Matcher parts = TRACEPARENT.matcher(requireNonNullElse(traceparent, ""));
        return parts.matches() ? parts.group(1) : null;
    }

    public boolean wants(Outcome outcome) {
        return level == Level.ALL || (level == Level.REFUSED && outcome != Outcome.ALLOWED);
    }

    /** Never blocks. */
    public void add(Entry entry) {
        if (!waiting.offer(entry)) {
            dropped.increment();
        }
    }

    void start(@Observes StartupEvent event) {
        if (level != Level.OFF) {
            thread.setDaemon(true);
            thread.start();
        }
    }

    void stop(@Observes ShutdownEvent event) throws InterruptedException {
        stopping = true;
        thread.join(STOP_PATIENCE.toMillis());
    }

    static String line(Entry entry) {
        TokenFacts token = entry.token;
        ObjectNode line = Json.object()
                .put("time", Timestamps.format(entry.time))
                .put("api", Objects.toString(entry.api, null))
                .put("tokenId", token == null ? null : token.id())
                .put("holder", token == null ? null : Text.printable(token.holder(), Text.MAX_NAME))
                .put("method", entry.method)
                .put("path", PercentCoding.escape(entry.path.getBytes(ISO_8859_1), c -> c > ' ' && c < 0x7F))
                .put("address", entry.address == null ? null : Cidr.format(entry.address))
                .put("outcome", entry.outcome.label())
                .put("errorCode", entry.errorCode)
                .put("traceId", entry.traceId);
        return AsciiJson.of(line.toString()) + "\n";
    }

    private void run() {
        // Not System.out, whose lock the ordinary log needs too.
        var out = new BufferedOutputStream(new FileOutputStream(FileDescriptor.out), ONE_WRITE);
        while (!stopping || !waiting.isEmpty()) {
            try {
                Entry entry = waiting.poll(100, TimeUnit.MILLISECONDS);
                if (entry != null) {
                    out.write(line(entry).getBytes(UTF_8));
                    if (waiting.isEmpty()) {
                        out.flush();
                    }
                }
            } catch (IOException e) {
                dropped.increment();
            } catch (InterruptedException e) {
                return;
            }
        }
    }
}
