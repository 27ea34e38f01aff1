package io.latchkey.routing;

import io.latchkey.problem.Problem;
import io.quarkus.runtime.configuration.MemorySize;
import io.quarkus.vertx.http.HttpServerOptionsCustomizer;
import io.vertx.core.http.HttpServerOptions;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.core.http.HttpVersion;
import jakarta.inject.Singleton;
import java.util.Map;
import org.eclipse.microprofile.config.inject.ConfigProperty;
import org.jspecify.annotations.Nullable;

/** Gives HTTP/2 the limits on URL and headers that HTTP/1.1 has. HTTP/2 itself has only one, for both together. */
@Singleton
class Http2Limits implements HttpServerOptionsCustomizer {
    private final int maxUrl;
    private final long maxHeaders;

    Http2Limits(
            @ConfigProperty(name = "quarkus.http.limits.max-initial-line-length") int maxUrl,
            @ConfigProperty(name = "quarkus.http.limits.max-header-size", defaultValue = "20K") MemorySize maxHeaders) {
        this.maxUrl = maxUrl;
        this.maxHeaders = maxHeaders.asLongValue();
    }

    @Override
    public void customizeHttpServer(HttpServerOptions options) {
        // HTTP/2 counts 32 bytes more for each header, so there has to be room to spare.
        options.getInitialSettings().setMaxHeaderListSize(2 * (maxUrl + maxHeaders));
    }

    @Override
    public void customizeHttpsServer(HttpServerOptions options) {
        customizeHttpServer(options);
    }

    @Nullable
    Problem fault(HttpServerRequest request) {
        if (request.version() != HttpVersion.HTTP_2) {
            return null;
        }
        if (request.uri().length() > maxUrl) {
            return Problem.urlTooLong("The URL is longer than " + maxUrl + " characters");
        }
        long size = 0;
        for (Map.Entry<String, String> header : request.headers()) {
            size += header.getKey().length() + header.getValue().length();
        }
        return size > maxHeaders
                ? Problem.headersTooLarge("The headers are larger than " + maxHeaders + " bytes")
                : null;
    }
}
