package io.latchkey.signon;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.latchkey.api.ApiFacts;
import io.latchkey.api.ApiName;
import io.latchkey.apiconfig.Api;
import io.latchkey.apiconfig.ApiService;
import io.latchkey.audit.Actor;
import io.latchkey.database.Freshness;
import io.latchkey.gate.Action;
import io.latchkey.gate.Credential;
import io.latchkey.gate.Decision;
import io.latchkey.gate.Gate;
import io.latchkey.gate.GateRequest;
import io.latchkey.grant.ResourcePath;
import io.latchkey.issuing.Checkpoint;
import io.latchkey.issuing.IssuedToken;
import io.latchkey.issuing.TokenIssuer;
import io.latchkey.issuing.TokenRequest;
import io.latchkey.issuing.VerifiedIdentity;
import io.latchkey.spi.AuthenticationRequest;
import io.latchkey.spi.Secret;
import io.latchkey.token.TokenEntity;
import io.latchkey.token.TokenService;
import io.latchkey.user.User;
import io.latchkey.user.UserService;
import io.latchkey.wire.Cidr;
import io.latchkey.wire.Json;
import io.quarkus.test.junit.QuarkusTest;
import jakarta.inject.Inject;
import java.net.InetAddress;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.UUID;
import org.awaitility.Awaitility;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Sign-on, the issuer and the gate together, in process and on the embedded database. */
@QuarkusTest
class PasswordSignOnTest {
    private static final InetAddress ADDRESS = Cidr.address("192.0.2.1");
    private static final String PASSWORD = "ann's password";

    private final ApiName name = new ApiName("signon", UUID.randomUUID().toString());

    @Inject
    ApiService apis;

    @Inject
    UserService users;

    @Inject
    TokenService tokens;

    @Inject
    PasswordSignOn passwords;

    @Inject
    TokenIssuer issuer;

    @Inject
    Gate gate;

    @Inject
    Freshness freshness;

    private ApiFacts api;

    @BeforeEach
    void createApiAndUser() {
        apis.create(Api.named(name), Actor.SYSTEM);
        users.create(name, User.named("ann", List.of("Read only")).with("password", Secret.of(PASSWORD)), Actor.SYSTEM);
        api = Awaitility.await()
                .ignoreExceptions()
                .pollDelay(Duration.ZERO)
                .until(() -> gate.findApi(name, "v1").join(), Objects::nonNull);
    }

    @Test
    void aPasswordGivesATokenWithItsUsersRolesAndAWrongOneGivesNone() {
        IssuedToken token =
                passwords.signOn(api, request("ANN", PASSWORD, null), ADDRESS).join();

        assertThat(token.userIdentifier()).isEqualTo("ann");
        assertThat(List.of(status(token, "GET"), status(token, "POST"))).containsExactly(200, 403);
        assertThatThrownBy(passwords.signOn(api, request("ann", "another", null), ADDRESS)::join)
                .hasMessageContaining("Invalid user name");
    }

    @Test
    void aPasswordChangeEndsTheEarlierTokensButNotItsOwn() {
        IssuedToken earlier =
                passwords.signOn(api, request("ann", PASSWORD, null), ADDRESS).join();
        assertThat(status(earlier, "GET")).isEqualTo(200);

        var after = passwords
                .changePassword(api, request("ann", PASSWORD, "a new password"), ADDRESS)
                .join();

        assertThat(after.passwordChanged()).isTrue();
        assertThat(List.of(status(earlier, "GET"), status(after.token(), "GET")))
                .containsExactly(401, 200);
    }

    @Test
    void anIdentityNeedsNoPasswordButMustNotHaveBeenEndedSinceItsCheckpoint() {
        var asked = new TokenRequest(api, TokenEntity.SIGN_ON, "sign-on", "192.0.2.1");
        var robot = new VerifiedIdentity("robot", false, List.of("Full access"), Map.of(), null, Json.object());
        Checkpoint start = issuer.checkpoint();
        IssuedToken first = issuer.issue(asked, robot, start);
        assertThat(status(first, "POST")).isEqualTo(200);

        Checkpoint own = issuer.endAll(asked, "robot", null, start);
        freshness.settled().join();
        assertThat(List.of(status(first, "POST"), status(issuer.issue(asked, robot, own), "POST")))
                .containsExactly(401, 200);
        assertThatThrownBy(() -> issuer.issue(asked, robot, start)).hasMessageContaining("changed during the sign-on");

        tokens.disableAll(name, "robot", Actor.SYSTEM);
        assertThatThrownBy(() -> issuer.issue(asked, robot, own)).hasMessageContaining("changed during the sign-on");
    }

    private static AuthenticationRequest request(String user, String password, String newPassword) {
        return new AuthenticationRequest(
                user, Secret.of(password), newPassword == null ? null : Secret.of(newPassword), Map.of(), "192.0.2.1");
    }

    private int status(IssuedToken token, String method) {
        var credential = new Credential.Token(token.value(), Credential.Kind.HEADER);
        Decision decision = gate.findApi(name, "v1")
                .thenCompose(found ->
                        gate.examine(new GateRequest(found, credential, ADDRESS, Action.of(method, ResourcePath.ROOT))))
                .join();
        return decision instanceof Decision.Denied denied ? denied.problem().statusCode() : 200;
    }
}
