package io.latchkey.legacy.apikeys;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.latchkey.item.Stored;
import io.latchkey.spi.Secret;
import io.latchkey.token.Token;
import io.latchkey.token.TokenEntity;
import io.latchkey.wire.Globals;
import io.latchkey.wire.Json;
import io.latchkey.wire.Timestamps;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A token as a row of the vendor's table.
 *
 * @param value known only in the reply to the write that set it
 */
record KeyRow(
        Project project, Stored<Token> stored, @Nullable Secret value) {

    String checksum() {
        return checksum(stored);
    }

    static String checksum(Stored<Token> stored) {
        return "A:" + stored.tag();
    }

    static String roles(Token token) {
        return String.join(",", token.roles());
    }

    static @Nullable String data(Map<String, String> globals) {
        return globals.isEmpty() ? null : Globals.format(globals);
    }

    ObjectNode toJson() {
        Token token = stored.item();
        return Json.object()
                .put("ident", token.id())
                .put("name", token.name())
                .put("description", token.description())
                .put("apikey", value == null ? null : value.reveal())
                .put("is_active", token.active())
                .put("is_created_by_auth_service", !token.origin().equals(TokenEntity.ADMIN))
                .put("account_url_name", project.name().account())
                .put("project_url_name", project.name().name())
                .put("project_ident", project.ident())
                .put("roles", roles(token))
                .put("data", data(token.globals()))
                .put("user_identifier", token.userIdentifier())
                .put("expiration", Timestamps.formatOrNull(token.expiration()))
                .putNull("logging");
    }
}
