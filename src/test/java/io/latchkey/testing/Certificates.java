package io.latchkey.testing;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;

/** Self-signed certificates for the tests' servers. */
public final class Certificates {
    private Certificates() {}

    /** Writes {name}.key and {name}.pem for one IP address, and returns the certificate. */
    public static String create(Path directory, String name, String address) throws IOException {
        String command = "%s req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -days 2"
                + " -subj /CN=%2$s -addext subjectAltName=IP:%3$s -keyout %2$s.key -out %2$s.pem";
        Programs.run(
                        directory,
                        Map.of(),
                        command.formatted(Programs.require("openssl"), name, address)
                                .split(" "))
                .successfulOutput();
        return Files.readString(directory.resolve(name + ".pem"));
    }
}
