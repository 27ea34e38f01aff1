package io.latchkey.gateway;

import io.latchkey.testing.Child;
import io.latchkey.testing.Ports;
import io.latchkey.testing.Programs;
import io.latchkey.testing.Scratch;
import io.latchkey.testing.TestApi;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.awaitility.Awaitility;

/** A real gateway running the shipped example, with only the addresses and the API's name changed. */
record ExampleGateway(int port, Child process) implements AutoCloseable {
    /** The address that takes the place of the examples' range of load balancers. */
    static final String BALANCER = "127.0.0.9";

    enum Kind {
        NGINX,
        CADDY,
        HAPROXY,
        TRAEFIK
    }

    static ExampleGateway start(Kind kind, int latchkeyPort, TestApi api, Backend backend) throws IOException {
        return switch (kind) {
            case NGINX -> nginx(latchkeyPort, api, backend);
            case CADDY -> caddy(latchkeyPort, api, backend);
            case HAPROXY -> haproxy(latchkeyPort, api, backend);
            case TRAEFIK -> traefik(latchkeyPort, api, backend);
        };
    }

    static ExampleGateway nginx(int latchkeyPort, TestApi api, Backend backend) throws IOException {
        Path program = Programs.require("nginx");
        int port = Ports.free();
        Path directory = Scratch.directory("nginx");
        String example = example("nginx/latchkey.conf", latchkeyPort, api, backend)
                .replace("listen 8000", "listen 127.0.0.1:" + port);
        Files.writeString(directory.resolve("nginx.conf"), """
                daemon off;
                pid nginx.pid;
                error_log stderr;
                events {}
                http {
                    access_log off;
                    client_body_temp_path body;
                    proxy_temp_path proxy;
                    fastcgi_temp_path fastcgi;
                    uwsgi_temp_path uwsgi;
                    scgi_temp_path scgi;
                    %s
                }
                """.formatted(example));
        return started(port, Programs.start(program.toString(), "-p", directory.toString(), "-c", "nginx.conf"));
    }

    static ExampleGateway caddy(int latchkeyPort, TestApi api, Backend backend) throws IOException {
        Path program = Programs.require("caddy");
        int port = Ports.free();
        Path directory = Scratch.directory("caddy");
        String example = example("caddy/Caddyfile", latchkeyPort, api, backend)
                .replace(":8000 {", ":" + port + " {\nbind 127.0.0.1");
        Files.writeString(directory.resolve("Caddyfile"), "{\nadmin off\ngrace_period 1s\n}\n" + example);
        var homes = Map.of("XDG_CONFIG_HOME", directory.toString(), "XDG_DATA_HOME", directory.toString());
        return started(port, Programs.start(directory, homes, program.toString(), "run"));
    }

    static ExampleGateway haproxy(int latchkeyPort, TestApi api, Backend backend) throws IOException {
        Path program = Programs.require("haproxy");
        int port = Ports.free();
        Path directory = Scratch.directory("haproxy");
        String example = example("haproxy/haproxy.cfg", latchkeyPort, api, backend)
                .replace("bind :8000", "bind 127.0.0.1:" + port)
                .replace("abns@latchkey-check", "abns@latchkey-check-" + port);
        Files.writeString(directory.resolve("haproxy.cfg"), example);
        Files.copy(Path.of("examples/haproxy/latchkey.lua"), directory.resolve("latchkey.lua"));
        return started(port, Programs.start(directory, Map.of(), program.toString(), "-f", "haproxy.cfg"));
    }

    static ExampleGateway traefik(int latchkeyPort, TestApi api, Backend backend) throws IOException {
        Path program = Programs.require("traefik");
        int port = Ports.free();
        Path directory = Scratch.directory("traefik");
        String settings =
                example("traefik/traefik.yml", latchkeyPort, api, backend).replace(":8000", "127.0.0.1:" + port);
        Files.writeString(directory.resolve("traefik.yml"), settings + "global: {checkNewVersion: false}\n");
        Files.writeString(
                directory.resolve("latchkey.yml"), example("traefik/latchkey.yml", latchkeyPort, api, backend));
        ExampleGateway gateway =
                started(port, Programs.start(directory, Map.of(), program.toString(), "--configFile=traefik.yml"));
        // Traefik listens before it has read its routes.
        Awaitility.await().until(() -> RawHttp.call(port, "GET", "/api/").status() != 404);
        return gateway;
    }

    static String example(String file, int latchkeyPort, TestApi api, Backend backend) throws IOException {
        return Files.readString(Path.of("examples", file))
                .replaceAll("127.0.0.1:8080\\b", "127.0.0.1:" + latchkeyPort)
                .replaceAll("127.0.0.1:3000\\b", "127.0.0.1:" + backend.port())
                .replace("198.51.100.0/24", BALANCER + "/32")
                .replace("default/orders", api.account() + "/" + api.name());
    }

    private static ExampleGateway started(int port, Child process) {
        Ports.awaitListening(port);
        return new ExampleGateway(port, process);
    }

    @Override
    public void close() {
        process.close();
    }
}
