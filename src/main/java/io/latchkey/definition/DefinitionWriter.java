package io.latchkey.definition;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.latchkey.api.ApiName;
import io.latchkey.apiconfig.ApiService;
import io.latchkey.audit.Actor;
import io.latchkey.filter.FilterService;
import io.latchkey.grant.Permission;
import io.latchkey.grant.Reach;
import io.latchkey.input.RecordField;
import io.latchkey.item.ItemService;
import io.latchkey.query.ListRequest;
import io.latchkey.query.Page;
import io.latchkey.role.RoleService;
import io.latchkey.token.TokenService;
import io.latchkey.trust.IssuerService;
import io.latchkey.user.UserService;
import io.latchkey.wire.Json;
import jakarta.inject.Singleton;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Writes an API out as a definition, without its secrets and without the fields that have their default. */
@Singleton
public class DefinitionWriter {
    private static final ObjectMapper JSON = new ObjectMapper();

    private final ApiService apis;
    private final Map<Section, ItemService<?, ?, ?>> services;

    DefinitionWriter(
            ApiService apis,
            RoleService roles,
            FilterService filters,
            IssuerService issuers,
            UserService users,
            TokenService tokens) {
        this.apis = apis;
        this.services = Map.of(
                Section.ROLES,
                roles,
                Section.FILTERS,
                filters,
                Section.TOKENS,
                tokens,
                Section.ISSUERS,
                issuers,
                Section.USERS,
                users);
    }

    public byte[] write(ApiName api, boolean asYaml, Actor actor) throws IOException {
        actor.rights().require(Permission.READ, api.path(), Reach.ALL_BELOW);
        var bytes = new ByteArrayOutputStream();
        try (JsonGenerator out = generator(bytes, asYaml)) {
            out.writeStartObject();
            for (Map.Entry<String, JsonNode> field :
                    shortForm(apis.get(api).item()).properties()) {
                out.writeObjectField(field.getKey(), field.getValue());
            }
            for (Section section : Section.values()) {
                writeList(out, api, section);
            }
            out.writeEndObject();
        }
        return bytes.toByteArray();
    }

    static JsonGenerator generator(OutputStream out, boolean asYaml) throws IOException {
        return asYaml ? new YamlOutput(out) : JSON.createGenerator(out).setPrettyPrinter(Json.layout());
    }

    private void writeList(JsonGenerator out, ApiName api, Section section) throws IOException {
        out.writeArrayFieldStart(section.field());
        Set<String> names = new HashSet<>();
        String after = null;
        do {
            var request =
                    new ListRequest(List.of(), section == Section.TOKENS ? "id" : null, ListRequest.MAX_SIZE, after);
            Page<? extends Record> page = requireNonNull(services.get(section))
                    .list(api, section == Section.TOKENS ? request.among("byDefinition", List.of(true)) : request);
            for (Record item : page.items()) {
                ObjectNode fields = shortForm(item);
                // Two tokens can have been given one name by hand. A definition knows the older by it.
                if (names.add(fields.path("name").asText())) {
                    out.writeTree(fields);
                }
            }
            after = page.after();
        } while (after != null);
        out.writeEndArray();
    }

    private static ObjectNode shortForm(Record item) {
        ObjectNode fields = (ObjectNode) Json.tree(item);
        JsonNode defaults = Json.tree(RecordField.defaultsOf(item.getClass()));
        for (RecordField field : RecordField.of(item.getClass())) {
            if (field.readOnly() != null || fields.path(field.name()).equals(defaults.path(field.name()))) {
                fields.remove(field.name());
            }
        }
        return fields;
    }
}
