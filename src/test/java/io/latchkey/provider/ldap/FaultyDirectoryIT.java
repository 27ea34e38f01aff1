package io.latchkey.provider.ldap;

import static org.assertj.core.api.Assertions.assertThat;
import static org.hamcrest.Matchers.containsString;

import com.unboundid.ldap.listener.InMemoryDirectoryServer;
import com.unboundid.ldap.listener.InMemoryDirectoryServerConfig;
import com.unboundid.ldap.listener.InMemoryListenerConfig;
import com.unboundid.ldap.listener.interceptor.InMemoryInterceptedExtendedRequest;
import com.unboundid.ldap.listener.interceptor.InMemoryInterceptedSearchRequest;
import com.unboundid.ldap.listener.interceptor.InMemoryOperationInterceptor;
import com.unboundid.ldap.sdk.LDAPException;
import com.unboundid.ldap.sdk.ResultCode;
import io.latchkey.provider.SignOns;
import io.latchkey.testing.Protocol;
import io.latchkey.testing.Server;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The SDK's in-memory server plays the directories that fail in ways that OpenLDAP cannot be told to. */
class FaultyDirectoryIT {
    private static final String PASSWORD = "directory-password";
    private static final InetAddress LOOPBACK = InetAddress.getLoopbackAddress();

    @AutoClose
    private static Slapd healthy;

    @BeforeAll
    static void startDirectory() throws Exception {
        healthy = new Slapd();
        healthy.addUser("ann", PASSWORD);
    }

    @Test
    void theSecondServerIsTriedWhereverTheFirstHangs() throws Exception {
        var testOver = new CompletableFuture<Void>().completeOnTimeout(null, 30, TimeUnit.SECONDS);
        var hangInSearch = new InMemoryOperationInterceptor() {
            @Override
            public void processSearchRequest(InMemoryInterceptedSearchRequest request) {
                testOver.join();
            }
        };
        try (var silent = new ServerSocket(0, 50, LOOPBACK);
                var onlyBinds = directory(hangInSearch)) {
            String plain = urls("ldap", silent.getLocalPort(), healthy.port);
            String tls = urls("ldaps", silent.getLocalPort(), healthy.tlsPort);
            String afterBind = urls("ldap", onlyBinds.getListenPort(), healthy.port);
            Map<String, SignOns> cases = Map.of(
                    "anonymous",
                            create(Map.of(
                                    "url",
                                    plain,
                                    "bindDn",
                                    "",
                                    "bindPassword",
                                    "",
                                    "groupBaseDn",
                                    "",
                                    "roleMapping",
                                    "")),
                    "service account", create(Map.of("url", plain)),
                    "StartTLS",
                            create(Map.of("url", plain, "startTls", "true", "caCertificate", healthy.certificate())),
                    "TLS handshake", create(Map.of("url", tls, "caCertificate", healthy.certificate())),
                    "search", create(Map.of("url", afterBind)));
            List<String> names = List.copyOf(cases.keySet());

            // In parallel, because each waits for a time-out.
            List<String> outcomes = Protocol.inParallel(
                    names.size(),
                    i -> names.get(i) + ": "
                            + cases.get(names.get(i)).signOn("ann", PASSWORD).statusCode());
            testOver.complete(null);

            assertThat(outcomes).allMatch(outcome -> outcome.endsWith(": 200"));
        }
    }

    static Stream<ResultCode> refusals() {
        return Stream.of(
                ResultCode.OPERATIONS_ERROR,
                ResultCode.PROTOCOL_ERROR,
                ResultCode.STRONG_AUTH_REQUIRED,
                ResultCode.REFERRAL,
                ResultCode.CONFIDENTIALITY_REQUIRED,
                ResultCode.INVALID_ATTRIBUTE_SYNTAX,
                ResultCode.INVALID_CREDENTIALS,
                ResultCode.INSUFFICIENT_ACCESS_RIGHTS,
                ResultCode.BUSY,
                ResultCode.UNWILLING_TO_PERFORM);
    }

    @ParameterizedTest
    @MethodSource("refusals")
    void aRefusedPasswordChangeIs400AndEndsNothing(ResultCode code) throws Exception {
        try (var directory = directory(new FailingChanges(code))) {
            SignOns api = createWithHealthySecond(directory);
            String earlier = api.api().signOn("ann", PASSWORD);

            api.changePassword("ann", PASSWORD, "another password")
                    .then()
                    .statusCode(400)
                    .body("errorMessage", containsString("not today"));

            api.whoami(earlier).then().statusCode(200);
        }
    }

    static Stream<ResultCode> interruptions() {
        return Stream.of(
                ResultCode.UNAVAILABLE,
                ResultCode.TIME_LIMIT_EXCEEDED,
                ResultCode.ADMIN_LIMIT_EXCEEDED,
                ResultCode.OTHER);
    }

    @ParameterizedTest
    @MethodSource("interruptions")
    void aChangeThatMayHaveHappenedEndsTheTokensAndIsNotSentToTheNextServer(ResultCode code) throws Exception {
        var changes = new FailingChanges(code);
        try (var directory = directory(changes)) {
            SignOns api = createWithHealthySecond(directory);
            String earlier = api.api().signOn("ann", PASSWORD);

            api.changePassword("ann", PASSWORD, "another password").then().statusCode(503);

            assertThat(changes.received).hasValue(1);
            api.whoami(earlier).then().statusCode(401);
            create(Map.of()).signOn("ann", PASSWORD).then().statusCode(200);
        }
    }

    private static final class FailingChanges extends InMemoryOperationInterceptor {
        private final AtomicInteger received = new AtomicInteger();
        private final ResultCode code;

        FailingChanges(ResultCode code) {
            this.code = code;
        }

        @Override
        public void processExtendedRequest(InMemoryInterceptedExtendedRequest request) throws LDAPException {
            received.incrementAndGet();
            throw new LDAPException(code, "not today", null, (String[]) null);
        }
    }

    private static InMemoryDirectoryServer directory(InMemoryOperationInterceptor fault) throws Exception {
        var config = new InMemoryDirectoryServerConfig(Slapd.PEOPLE);
        config.setSchema(null);
        config.setListenerConfigs(InMemoryListenerConfig.createLDAPConfig("plain", LOOPBACK, 0, null));
        config.addAdditionalBindCredentials(Slapd.SERVICE, Slapd.SERVICE_PASSWORD);
        config.addInMemoryOperationInterceptor(fault);
        var directory = new InMemoryDirectoryServer(config);
        directory.add("dn: " + Slapd.PEOPLE, "objectClass: organizationalUnit", "ou: people");
        directory.add("dn: uid=ann," + Slapd.PEOPLE, "objectClass: account", "uid: ann", "userPassword: " + PASSWORD);
        directory.startListening();
        return directory;
    }

    private static String urls(String scheme, int first, int second) {
        return scheme + "://127.0.0.1:" + first + " " + scheme + "://127.0.0.1:" + second;
    }

    private static SignOns createWithHealthySecond(InMemoryDirectoryServer first) {
        return create(
                Map.of("url", urls("ldap", first.getListenPort(), healthy.port), "groupBaseDn", "", "roleMapping", ""));
    }

    private static SignOns create(Map<String, String> more) {
        return SignOns.create(Server.shared(), "ldap", Slapd.settings(healthy.port, more));
    }
}
