package org.example.faulty;

import io.latchkey.spi.AuthenticationProvider;
import io.latchkey.spi.AuthenticationResult.Authenticated;
import io.latchkey.spi.Authenticator;
import io.latchkey.spi.ProviderConfiguration;
import jakarta.enterprise.context.ApplicationScoped;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.ServiceConfigurationError;
import java.util.concurrent.Semaphore;

/** Goes wrong in the way that the user name says. A test compiles it into its copy of the example server. */
@ApplicationScoped
public class FaultyProvider implements AuthenticationProvider {
    @Override
    public String type() {
        return "faulty";
    }

    @Override
    public Authenticator configure(ProviderConfiguration configuration) {
        return (request, enablePasswordChange) -> {
            Authenticated user = Authenticated.of(request.username(), List.of("Full access"));
            return switch (request.username()) {
                case "throws" -> throw new IllegalStateException("broken");
                case "error" -> throw new NoClassDefFoundError("org/example/Missing");
                case "fatal" -> throw new ServiceConfigurationError("broken");
                case "null" -> null;
                case "nameless" -> Authenticated.of("", List.of("Full access"));
                case "control" -> Authenticated.of("a\r\nb", List.of("Full access"));
                case "expired" -> user.withExpiration(Instant.EPOCH);
                case "globals" -> user.withGlobals(Map.of("large", "x".repeat(5000)));
                case "opaque" -> user.withUserInfo(Map.of("thing", new Object()));
                case "hangs" -> {
                    System.out.println("faulty provider hangs");
                    new Semaphore(0).acquireUninterruptibly();
                    yield user;
                }
                default -> user;
            };
        };
    }
}
