package io.latchkey.protocol;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.latchkey.api.ApiFacts;
import io.latchkey.api.RoleFacts;
import io.latchkey.issuing.IssuedToken;
import io.latchkey.signon.PasswordSignOn;
import io.latchkey.spi.AuthenticationRequest;
import io.latchkey.spi.Secret;
import io.latchkey.wire.Cidr;
import io.latchkey.wire.Json;
import io.latchkey.wire.Timestamps;
import jakarta.inject.Singleton;
import java.net.InetAddress;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** Answers {@code @authentication} and {@code @login_info}. Failures are {@link ProblemException}s. */
@Singleton
public class Authentication {
    public static final int MAX_BODY = 64 * 1024;

    private final PasswordSignOn passwords;
    private final SelfService selfService;

    Authentication(PasswordSignOn passwords, SelfService selfService) {
        this.passwords = passwords;
        this.selfService = selfService;
    }

    public CompletableFuture<ObjectNode> post(
            ApiFacts api, byte[] content, @Nullable String contentType, @Nullable String query, InetAddress address) {
        AuthenticationBody body = new AuthenticationBody(content, contentType);
        boolean changePassword = AuthenticationBody.asksPasswordChange(query);
        Secret apikey = body.apikey();
        if (apikey != null && body.disable()) {
            return selfService
                    .disable(api, apikey, address)
                    .thenApply(
                            done -> Json.object().put("apikey", apikey.reveal()).put("disabled", true));
        }
        if (apikey != null && !changePassword && !body.hasNewPassword()) {
            return selfService.revalidate(api, apikey, address).thenApply(token -> reply(api, token));
        }
        AuthenticationRequest request = body.request(changePassword, api.hasBuiltInProvider(), Cidr.format(address));
        return changePassword
                ? passwords
                        .changePassword(api, request, address)
                        .thenApply(after -> reply(api, after.token()).put("passwordChanged", after.passwordChanged()))
                : passwords.signOn(api, request, address).thenApply(token -> reply(api, token));
    }

    public CompletableFuture<ObjectNode> loginInfo(ApiFacts api) {
        return passwords.loginForm(api).thenApply(form -> {
            ObjectNode reply = Json.object();
            var fields = reply.putArray("fields");
            form.fields()
                    .forEach(field -> fields.addObject()
                            .put("name", field.name())
                            .put("display", field.display())
                            .put("description", field.description())
                            .put("type", field.type())
                            .put("length", field.length()));
            var links = reply.putArray("links");
            form.links()
                    .forEach(link ->
                            links.addObject().put("display", link.display()).put("href", link.href()));
            return reply;
        });
    }

    private static ObjectNode reply(ApiFacts api, IssuedToken token) {
        ObjectNode reply = Json.object()
                .put("apikey", token.value().reveal())
                .put("expiration", Timestamps.formatOrNull(token.expiration()))
                .put("userIdentifier", token.userIdentifier());
        reply.set(
                "roleNames",
                Json.tree(api.rolesOf(token.roleIds()).stream()
                        .map(RoleFacts::name)
                        .toList()));
        JsonNode details = token.details();
        reply.set("email", details.get("email"));
        reply.set("userInfo", details.has("userInfo") ? details.get("userInfo") : Json.object());
        reply.set("lastLogin", details.get("lastLogin"));
        return reply;
    }
}
