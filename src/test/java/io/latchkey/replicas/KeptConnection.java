package io.latchkey.replicas;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.Socket;
import java.util.Locale;

/** One HTTP connection to a loopback port. The JDK's clients would take much of the CPU that a soak needs. */
final class KeptConnection implements AutoCloseable {
    static final int NO_ANSWER = -1;
    private static final String LENGTH = "content-length:";

    private final int port;
    private Socket socket;
    private InputStream in;

    KeptConnection(int port) {
        this.port = port;
    }

    /** Sends a whole request, and connects first if need be. A failure shows in {@link #status}. */
    void send(String request) {
        try {
            if (socket == null) {
                socket = new Socket(InetAddress.getLoopbackAddress(), port);
                socket.setTcpNoDelay(true);
                socket.setSoTimeout(90_000);
                in = new BufferedInputStream(socket.getInputStream());
            }
            socket.getOutputStream().write(request.getBytes(UTF_8));
        } catch (IOException e) {
            close();
        }
    }

    /** Reads the next reply, which must have a Content-Length or no body. */
    int status() {
        if (socket == null) {
            return NO_ANSWER;
        }
        try {
            int status = Integer.parseInt(line().split(" ", -1)[1]);
            int length = 0;
            for (String header = line(); !header.isEmpty(); header = line()) {
                if (header.toLowerCase(Locale.ROOT).startsWith(LENGTH)) {
                    length = Integer.parseInt(header.substring(LENGTH.length()).strip());
                }
            }
            in.skipNBytes(length);
            return status;
        } catch (IOException e) {
            close();
            return NO_ANSWER;
        }
    }

    @Override
    public void close() {
        Socket old = socket;
        socket = null;
        try {
            if (old != null) {
                old.close();
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private String line() throws IOException {
        var line = new StringBuilder();
        for (int next = in.read(); next != '\n'; next = in.read()) {
            if (next < 0) {
                throw new EOFException();
            }
            line.append((char) next);
        }
        return line.toString().strip();
    }
}
