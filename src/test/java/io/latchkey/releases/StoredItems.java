package io.latchkey.releases;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.latchkey.testing.Protocol;
import io.latchkey.testing.Server;
import io.restassured.response.Response;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Every item that one server's management API lists, by its path. */
public final class StoredItems {
    private static final ObjectMapper JSON = new ObjectMapper();
    private static final int WRITERS = 8;

    private final Map<String, JsonNode> items = new TreeMap<>();

    public StoredItems(Server server) {
        for (JsonNode api : list(server, "/apis")) {
            String path = "/apis/" + api.get("account").asText() + "/"
                    + api.get("name").asText();
            items.put(path, api);
            add(server, path + "/roles", "name");
            add(server, path + "/users", "name");
            add(server, path + "/filters", "name");
            add(server, path + "/tokens", "id");
        }
        add(server, "/audit", "id");
    }

    /** The server may have more items, and more fields in each. */
    public void assertUnchangedOn(Server server) {
        assertThat(new StoredItems(server).fields()).containsAllEntriesOf(fields());
    }

    /** Sends each editable item back as it was read, as a program written for the earlier release would. */
    public void saveAgainOn(Server server) {
        List<String> paths = items.keySet().stream().filter(this::isEditable).toList();
        // In parallel, because each change waits until every replica obeys it.
        Protocol.inParallel(WRITERS, writer -> {
            for (int i = writer; i < paths.size(); i += WRITERS) {
                String path = paths.get(i);
                Response reply = server.admin()
                        .request()
                        .body(items.get(path).toString())
                        .patch(path);
                assertThat(reply.statusCode())
                        .as(path + ": " + reply.asString())
                        .isEqualTo(200);
            }
            return writer;
        });
    }

    private boolean isEditable(String path) {
        return !path.startsWith("/audit")
                && !path.startsWith("/apis/abl/admin/roles")
                && items.get(path).path("origin").asText("admin").equals("admin");
    }

    private void add(Server server, String collection, String key) {
        for (JsonNode item : list(server, collection)) {
            // It moves whenever the token is used.
            ((ObjectNode) item).remove("lastUsedAt");
            String name = URLEncoder.encode(item.get(key).asText(), StandardCharsets.UTF_8);
            items.put(collection + "/" + name.replace("+", "%20"), item);
        }
    }

    /** Oldest first, so that entries added later cannot push these off the page. */
    private static JsonNode list(Server server, String collection) {
        String order = collection.equals("/audit") || collection.endsWith("/tokens") ? "&sysorder=(id:asc)" : "";
        Response page = server.admin().request().get(collection + "?pagesize=1000" + order);
        assertThat(page.statusCode()).as(collection + ": " + page.asString()).isEqualTo(200);
        try {
            return JSON.readTree(page.asByteArray()).required("items");
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private Map<String, String> fields() {
        Map<String, String> fields = new TreeMap<>();
        items.forEach((path, item) -> flatten(path, item, fields));
        return fields;
    }

    private static void flatten(String path, JsonNode value, Map<String, String> fields) {
        if (value.isArray()) {
            fields.put(path + " length", String.valueOf(value.size()));
            for (int i = 0; i < value.size(); i++) {
                flatten(path + " " + i, value.get(i), fields);
            }
        } else if (value.isObject() && !value.isEmpty()) {
            value.properties().forEach(field -> flatten(path + " " + field.getKey(), field.getValue(), fields));
        } else {
            fields.put(path, value.toString());
        }
    }
}
