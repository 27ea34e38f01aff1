package io.latchkey.deployment;

import static java.util.stream.Collectors.joining;
import static org.awaitility.Awaitility.await;

import io.latchkey.testing.Child;
import io.latchkey.testing.Ports;
import io.latchkey.testing.Programs;
import io.latchkey.testing.Scratch;
import io.latchkey.testing.Server;
import io.restassured.RestAssured;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** nginx in the place of a Service. It keeps connections open and retries nothing, so every fault shows. */
final class LoadBalancer implements AutoCloseable {
    private final String program = Programs.require("nginx").toString();
    private final Path directory = Scratch.directory("nginx");
    private final int port = Ports.free();
    private Child nginx;

    int port() {
        return port;
    }

    /** Sends new requests to these replicas from now on. */
    void route(List<Server> replicas) throws IOException {
        String servers = replicas.stream()
                .map(replica -> "server 127.0.0.1:" + replica.port() + ";")
                .collect(joining(" "));
        Files.writeString(directory.resolve("nginx.conf"), """
                daemon off;
                pid nginx.pid;
                events {}
                http {
                  access_log off;
                  client_body_temp_path temp; proxy_temp_path temp; fastcgi_temp_path temp;
                  uwsgi_temp_path temp; scgi_temp_path temp;
                  upstream latchkey { %1$s keepalive 8; }
                  server {
                    listen 127.0.0.1:%2$d;
                    keepalive_timeout 0;
                    location = /replicas { return 200 "%1$s"; }
                    location / {
                      proxy_pass http://latchkey;
                      proxy_http_version 1.1;
                      proxy_set_header Connection "";
                      proxy_next_upstream off;
                      add_header X-Replica $upstream_addr;
                    }
                  }
                }
                """.formatted(servers, port));
        if (nginx == null) {
            nginx = Programs.start(program, "-p", directory.toString(), "-c", "nginx.conf", "-e", "stderr");
            Ports.awaitListening(port);
        } else {
            Programs.run("sh", "-c", "kill -HUP " + nginx.pid()).successfulOutput();
        }
        await().until(() -> RestAssured.get("http://127.0.0.1:" + port + "/replicas")
                .asString()
                .equals(servers));
    }

    @Override
    public void close() {
        if (nginx != null) {
            nginx.close();
        }
    }
}
