package org.example.htpasswd;

import io.latchkey.spi.AuthenticationProvider;
import io.latchkey.spi.AuthenticationRequest;
import io.latchkey.spi.AuthenticationResult;
import io.latchkey.spi.AuthenticationResult.Authenticated;
import io.latchkey.spi.AuthenticationResult.Invalid;
import io.latchkey.spi.AuthenticationResult.Rejected;
import io.latchkey.spi.AuthenticationResult.Unavailable;
import io.latchkey.spi.Authenticator;
import io.latchkey.spi.InvalidSettingException;
import io.latchkey.spi.ProviderConfiguration;
import io.latchkey.spi.Secret;
import io.latchkey.spi.Setting;
import jakarta.enterprise.context.ApplicationScoped;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;

/** Signs on the users of a file that {@code htpasswd -B} keeps. Being a CDI bean is all that installs it. */
@ApplicationScoped
public class HtpasswdProvider implements AuthenticationProvider {

    @Override
    public String type() {
        return "htpasswd";
    }

    @Override
    public String description() {
        return "Users in an Apache htpasswd file with bcrypt hashes";
    }

    @Override
    public List<Setting> settings() {
        return List.of(
                Setting.required("file", "File", "The absolute path of the htpasswd file", Setting.Kind.TEXT),
                Setting.optional("role", "Role", "The role that every user gets", Setting.Kind.TEXT, "Read only"));
    }

    @Override
    public Authenticator configure(ProviderConfiguration configuration) throws InvalidSettingException {
        Path file = Path.of(configuration.settings().get("file"));
        if (!file.isAbsolute()) {
            throw new InvalidSettingException("file", "must be an absolute path");
        }
        return new FileAuthenticator(
                new HtpasswdFile(file), configuration.settings().get("role"));
    }

    private record FileAuthenticator(HtpasswdFile file, String role) implements Authenticator {

        @Override
        public AuthenticationResult authenticate(AuthenticationRequest request, boolean enablePasswordChange) {
            try {
                if (request.password().isEmpty() || !file.verify(request.username(), request.password())) {
                    return Rejected.WRONG_CREDENTIALS;
                }
                Authenticated user = Authenticated.of(request.username(), List.of(role));
                if (!enablePasswordChange) {
                    return user;
                }
                Secret newPassword = request.newPassword();
                if (newPassword == null || !HtpasswdFile.accepts(newPassword)) {
                    return new Invalid("new_password", "must be 8 to 72 bytes long");
                }
                return file.change(request.username(), request.password(), newPassword)
                        ? user.withPasswordChanged(true)
                        : Rejected.WRONG_CREDENTIALS;
            } catch (IOException e) {
                // Not Rejected: nothing says that the password is wrong.
                return new Unavailable("cannot use the htpasswd file: " + e);
            }
        }
    }
}
