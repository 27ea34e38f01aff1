package io.latchkey.spi.contract;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.latchkey.spi.AuthenticationProvider;
import io.latchkey.spi.AuthenticationRequest;
import io.latchkey.spi.AuthenticationResult;
import io.latchkey.spi.AuthenticationResult.Authenticated;
import io.latchkey.spi.AuthenticationResult.Rejected;
import io.latchkey.spi.Authenticator;
import io.latchkey.spi.ProviderConfiguration;
import io.latchkey.spi.Secret;
import io.latchkey.spi.Setting;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;

/** The obligations of an {@link Authenticator}, as tests. Extend it; it needs only JUnit. */
public abstract class ProviderContract {
    protected static final String PASSWORD = "pässword & (1) *%\"'";

    private static final String NEW_PASSWORD = "another password €2";

    protected abstract AuthenticationProvider provider();

    /** Settings under which the provider knows the users of {@link #addUser}. */
    protected abstract ProviderConfiguration configuration() throws Exception;

    /** Adds a user to the directory, and returns the names of the roles that it must get. */
    protected abstract List<String> addUser(String username, String password) throws Exception;

    /** False if the provider ignores requests to change a password. */
    protected abstract boolean changesPasswords();

    @Test
    public void describesItself() throws Exception {
        List<String> names = provider().settings().stream().map(Setting::name).toList();

        assertFalse(provider().type().isBlank());
        assertEquals(names.stream().distinct().toList(), names);
        assertTrue(provider().acceptsExtraSettings()
                || names.containsAll(configuration().settings().keySet()));
        assertFalse(authenticator().loginForm().fields().isEmpty());
    }

    @Test
    public void signsOnAUserWithItsRoles() throws Exception {
        String name = newName();
        List<String> roles = addUser(name, PASSWORD);

        Authenticated user = assertInstanceOf(Authenticated.class, signOn(authenticator(), name, PASSWORD));

        assertEquals(
                roles.stream().sorted().toList(),
                user.roleNames().stream().sorted().toList());
        assertFalse(user.userIdentifier().isEmpty());
        assertFalse(user.passwordChanged());
        assertFalse(user.toString().contains(PASSWORD), "the result holds the password");
    }

    @Test
    public void answersAnUnknownUserAsItAnswersAWrongPassword() throws Exception {
        String name = newUser();
        Authenticator authenticator = authenticator();

        Rejected wrong = assertInstanceOf(Rejected.class, signOn(authenticator, name, NEW_PASSWORD));

        assertEquals(wrong, signOn(authenticator, newName(), NEW_PASSWORD));
        assertFalse(wrong.message().contains(NEW_PASSWORD), "the message holds the password");
    }

    @Test
    public void rejectsAnEmptyPassword() throws Exception {
        String name = newUser();

        assertInstanceOf(Rejected.class, signOn(authenticator(), name, ""));
        assertInstanceOf(Rejected.class, signOn(authenticator(), "", ""));
    }

    @Test
    public void readsNoSyntaxInAName() throws Exception {
        String name = newUser();
        Authenticator authenticator = authenticator();

        for (String other : List.of(
                name.substring(0, 12) + "*",
                name.substring(0, 12) + "%",
                name + ")(cn=*",
                name + "' --",
                name + "\\",
                name + "#",
                "constructor",
                "__proto__")) {
            assertInstanceOf(Rejected.class, signOn(authenticator, other, PASSWORD), other);
        }
    }

    @Test
    public void givesOneIdentifierHoweverTheNameIsTyped() throws Exception {
        String name = newUser();
        Authenticator authenticator = authenticator();
        String identifier = identifier(signOn(authenticator, name, PASSWORD));

        for (String spelling : List.of(name.toUpperCase(Locale.ROOT), " " + name + " ")) {
            AuthenticationResult result = signOn(authenticator, spelling, PASSWORD);
            if (!(result instanceof Rejected)) {
                assertEquals(identifier, identifier(result), spelling);
            }
        }
    }

    @Test
    public void changesThePasswordIfAndOnlyIfItSaysSo() throws Exception {
        String name = newUser();
        Authenticator authenticator = authenticator();

        AuthenticationResult result = authenticator.authenticate(request(name, PASSWORD, NEW_PASSWORD), true);

        assertEquals(
                changesPasswords(),
                assertInstanceOf(Authenticated.class, result).passwordChanged());
        assertInstanceOf(
                Authenticated.class, signOn(authenticator, name, changesPasswords() ? NEW_PASSWORD : PASSWORD));
        assertInstanceOf(Rejected.class, signOn(authenticator, name, changesPasswords() ? PASSWORD : NEW_PASSWORD));
    }

    @Test
    public void checksTheOldPasswordAgainBeforeAChange() throws Exception {
        String name = newUser();
        Authenticator authenticator = authenticator();

        assertInstanceOf(
                Rejected.class, authenticator.authenticate(request(name, "a wrong password", NEW_PASSWORD), true));
        assertInstanceOf(Authenticated.class, signOn(authenticator, name, PASSWORD));
    }

    @Test
    public void takesTheFlagFromItsArgumentAlone() throws Exception {
        String name = newUser();
        Authenticator authenticator = authenticator();
        Map<String, Object> posted = Map.of("enablePasswordChange!", true, "enablePasswordChange", true);
        var request =
                new AuthenticationRequest(name, Secret.of(PASSWORD), Secret.of(NEW_PASSWORD), posted, "127.0.0.1");

        assertFalse(assertInstanceOf(Authenticated.class, authenticator.authenticate(request, false))
                .passwordChanged());
        assertInstanceOf(Authenticated.class, signOn(authenticator, name, PASSWORD));
    }

    @Test
    public void keepsParallelCallsApart() throws Exception {
        List<String> names = List.of(newUser(), newUser());
        Authenticator authenticator = authenticator();
        List<Callable<Void>> callers = new ArrayList<>();
        for (String name : names) {
            String identifier = identifier(signOn(authenticator, name, PASSWORD));
            for (int i = 0; i < 4; i++) {
                callers.add(() -> {
                    assertEquals(identifier, identifier(signOn(authenticator, name, PASSWORD)));
                    assertInstanceOf(Rejected.class, signOn(authenticator, name, NEW_PASSWORD));
                    return null;
                });
            }
        }
        ExecutorService threads = Executors.newFixedThreadPool(callers.size());
        try {
            for (Future<Void> caller : threads.invokeAll(callers)) {
                caller.get();
            }
        } finally {
            threads.shutdownNow();
        }
    }

    protected static AuthenticationResult signOn(Authenticator authenticator, String name, String password) {
        return authenticator.authenticate(request(name, password, null), false);
    }

    private static AuthenticationRequest request(String name, String password, @Nullable String newPassword) {
        return new AuthenticationRequest(
                name, Secret.of(password), newPassword == null ? null : Secret.of(newPassword), Map.of(), "127.0.0.1");
    }

    private static String identifier(AuthenticationResult result) {
        return assertInstanceOf(Authenticated.class, result).userIdentifier();
    }

    private Authenticator authenticator() throws Exception {
        return provider().configure(configuration());
    }

    private String newUser() throws Exception {
        String name = newName();
        addUser(name, PASSWORD);
        return name;
    }

    private static String newName() {
        return "user" + UUID.randomUUID().toString().substring(24);
    }
}
