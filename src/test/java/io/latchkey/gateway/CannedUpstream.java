package io.latchkey.gateway;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.latchkey.testing.Ports;
import java.io.BufferedReader;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;

/** A back end that reads a request's head, sends fixed bytes, and closes with the body unread. */
final class CannedUpstream implements AutoCloseable {
    private final ServerSocket listener;

    CannedUpstream(String reply) throws IOException {
        this("127.0.0.1", reply);
    }

    CannedUpstream(String address, String reply) throws IOException {
        listener = new ServerSocket(Ports.free(), 50, InetAddress.getByName(address));
        Thread thread = new Thread(() -> serve(reply), "canned-upstream");
        thread.setDaemon(true);
        thread.start();
    }

    int port() {
        return listener.getLocalPort();
    }

    String url() {
        return "http://127.0.0.1:" + port();
    }

    private void serve(String reply) {
        while (!listener.isClosed()) {
            try (Socket socket = listener.accept()) {
                var unused = new BufferedReader(new InputStreamReader(socket.getInputStream(), ISO_8859_1))
                        .lines()
                        .filter(String::isEmpty)
                        .findFirst()
                        .orElseThrow(EOFException::new);
                socket.getOutputStream().write(reply.getBytes(ISO_8859_1));
            } catch (IOException | UncheckedIOException closed) {
                // The test sees a missing reply.
            }
        }
    }

    @Override
    public void close() throws IOException {
        listener.close();
    }
}
