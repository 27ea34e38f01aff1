package io.latchkey.signon;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.latchkey.api.ApiEntity;
import io.latchkey.api.ApiFacts;
import io.latchkey.spi.AuthenticationRequest;
import io.latchkey.spi.Secret;
import io.latchkey.token.TokenEntity;
import io.latchkey.wire.Cidr;
import io.latchkey.wire.Json;
import jakarta.inject.Singleton;
import java.net.InetAddress;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** Answers {@code @authentication} and {@code @login_info}. Failures are {@link ProblemException}s. */
@Singleton
public class Authentication {
    public static final int MAX_BODY = 64 * 1024;

    private final SignOns signOns;
    private final SelfService selfService;

    Authentication(SignOns signOns, SelfService selfService) {
        this.signOns = signOns;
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
            return selfService.revalidate(api, apikey, address).thenApply(token -> token.reply(api));
        }
        AuthenticationRequest request = body.request(
                changePassword, api.providerType().equals(ApiEntity.BUILT_IN_PROVIDER), Cidr.format(address));
        Guesser guesser = Guesser.of(api.id(), request.username(), address);
        return signOns.start(new SignOn(api, request, changePassword, TokenEntity.SIGN_ON, guesser, false))
                .thenApply(token -> changePassword
                        ? token.reply(api).put("passwordChanged", token.passwordChanged())
                        : token.reply(api));
    }

    public CompletableFuture<ObjectNode> loginInfo(ApiFacts api) {
        return signOns.loginForm(api).thenApply(form -> {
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
}
