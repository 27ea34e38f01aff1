package io.latchkey.provider.javascript;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import io.latchkey.provider.javascript.MockHttp.Reply;
import io.latchkey.provider.javascript.MockHttp.Request;
import io.latchkey.wire.Json;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URLDecoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** The service that the script user-service.js asks. */
final class UserService implements AutoCloseable {
    static final String KEY = "service-key-1234";

    final Map<String, String> passwords = new ConcurrentHashMap<>();
    final MockHttp http = new MockHttp();

    UserService() {
        http.on("/check", this::check);
        http.on("/password", request -> {
            JsonNode change = Json.read(request.body());
            passwords.put(change.get("name").asText(), change.get("password").asText());
            return Reply.of(200, "{}");
        });
    }

    static Map<String, String> settings(String host, Map<String, String> more) {
        try {
            String script = Files.readString(Path.of("src/test/resources/providers/user-service.js"));
            var settings = new HashMap<>(
                    Map.of("script", script, "allowedHosts", host, "url", "http://" + host, "serviceKey", KEY));
            settings.putAll(more);
            return settings;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public void close() {
        http.close();
    }

    private Reply check(Request request) {
        Map<String, String> query = new HashMap<>();
        for (String pair : request.uri().getRawQuery().split("&", -1)) {
            String[] parts = pair.split("=", 2);
            query.put(parts[0], URLDecoder.decode(parts[1], UTF_8));
        }
        boolean known = ("Bearer " + KEY).equals(request.headers().getFirst("Authorization"))
                && query.get("password").equals(passwords.get(query.get("name")));
        return known ? Reply.of(200, "{\"roles\": [\"Read only\"]}") : Reply.of(401, "{}");
    }
}
