package io.latchkey.trust;

import static java.util.Objects.requireNonNullElse;
import static java.util.concurrent.CompletableFuture.completedFuture;

import com.fasterxml.jackson.databind.node.ObjectNode;
import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import io.latchkey.api.IssuerFacts;
import io.latchkey.problem.ProblemException;
import io.latchkey.wire.BoundedBody;
import io.latchkey.wire.JsonInput;
import io.latchkey.wire.TrustedCertificates;
import jakarta.inject.Singleton;
import java.net.URI;
import java.net.URISyntaxException;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.security.cert.CertificateException;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Fetches an issuer's keys, by OpenID discovery if need be. It holds no thread while the issuer is slow. */
@Singleton
class KeyFetcher {
    static final String ADDRESS_RULE = "must be an http or https URL";

    private static final Duration PATIENCE = Duration.ofSeconds(5);

    /** By the certificates that each trusts. A client has a thread of its own, so they are shared. */
    private final Cache<String, HttpClient> clients =
            Caffeine.newBuilder().executor(Runnable::run).maximumSize(100).build();

    /** Null unless the text is an address that can be called. */
    static @Nullable URI address(String text) {
        try {
            var uri = new URI(text);
            boolean isHttp = "https".equals(uri.getScheme()) || "http".equals(uri.getScheme());
            return isHttp && uri.getHost() != null && uri.getUserInfo() == null ? uri : null;
        } catch (URISyntaxException e) {
            return null;
        }
    }

    /** Never throws. It fails with an exception whose message is for the operator. */
    CompletableFuture<PublicKeys> fetch(IssuerFacts.KeySource source) {
        String given = source.jwksUri();
        return completedFuture(source)
                .thenCompose(same -> given != null ? completedFuture(given) : discover(source))
                .thenCompose(url -> get(source, url).thenApply(set -> {
                    PublicKeys keys = PublicKeys.read(set);
                    require(!keys.isEmpty(), url + " has no usable key");
                    return keys;
                }));
    }

    // OpenID Connect Discovery 1.0, sections 4.1 and 4.3
    private CompletableFuture<String> discover(IssuerFacts.KeySource source) {
        String url = source.issuer().replaceFirst("/$", "") + "/.well-known/openid-configuration";
        return get(source, url).thenApply(metadata -> {
            String named = metadata.path("issuer").asText();
            String keys = metadata.path("jwks_uri").asText();
            require(named.equals(source.issuer()), url + " names another issuer, " + named);
            require(keys.startsWith("https:") || url.startsWith("http:"), url + " has no jwks_uri with https");
            return keys;
        });
    }

    private CompletableFuture<ObjectNode> get(IssuerFacts.KeySource source, String url) {
        URI address = address(url);
        require(address != null, "'" + url + "' " + ADDRESS_RULE);
        CompletableFuture<HttpResponse<byte[]>> call = clients.get(
                        requireNonNullElse(source.caCertificate(), ""), KeyFetcher::client)
                .sendAsync(
                        HttpRequest.newBuilder(address)
                                .header("Accept", "application/json, application/jwk-set+json")
                                .build(),
                        info -> new BoundedBody());
        // A request's own time-out ends with the headers, and would not cover a slow body.
        return call.copy().orTimeout(PATIENCE.toMillis(), TimeUnit.MILLISECONDS).handle((reply, failure) -> {
            call.cancel(true);
            require(
                    failure == null,
                    url + " failed: " + (failure instanceof CompletionException ? failure.getCause() : failure));
            require(reply.statusCode() == 200, url + " answered " + reply.statusCode());
            try {
                return JsonInput.parseObject(reply.body(), null);
            } catch (ProblemException e) {
                throw new IllegalStateException(url + " did not answer with a JSON object", e);
            }
        });
    }

    private static HttpClient client(String pem) {
        // NORMAL follows no redirect from https to http.
        HttpClient.Builder client = HttpClient.newBuilder()
                .version(HttpClient.Version.HTTP_1_1)
                .followRedirects(HttpClient.Redirect.NORMAL);
        try {
            return (pem.isEmpty() ? client : client.sslContext(TrustedCertificates.only(pem))).build();
        } catch (CertificateException e) {
            throw new IllegalStateException("caCertificate " + TrustedCertificates.RULE, e);
        }
    }

    private static void require(boolean holds, String otherwise) {
        if (!holds) {
            throw new IllegalStateException(otherwise);
        }
    }
}
