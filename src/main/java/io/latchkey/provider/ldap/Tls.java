package io.latchkey.provider.ldap;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.latchkey.spi.InvalidSettingException;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.cert.Certificate;
import java.security.cert.CertificateException;
import java.security.cert.CertificateFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLSocketFactory;
import javax.net.ssl.TrustManagerFactory;

/** Which certificates a directory may present. There is no setting that trusts them all. */
final class Tls {
    private Tls() {}

    /** Trusts these certificates alone or, if the text is empty, Java's default ones. */
    static SSLSocketFactory trusting(String pem) throws InvalidSettingException {
        if (pem.isEmpty()) {
            return (SSLSocketFactory) SSLSocketFactory.getDefault();
        }
        try {
            TrustManagerFactory trust = TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
            trust.init(read(pem));
            SSLContext context = SSLContext.getInstance("TLS");
            context.init(null, trust.getTrustManagers(), null);
            return context.getSocketFactory();
        } catch (CertificateException e) {
            throw new InvalidSettingException("caCertificate", "must be one or more certificates in PEM form");
        } catch (GeneralSecurityException | IOException e) {
            throw new IllegalStateException("This Java runtime cannot set up TLS", e);
        }
    }

    private static KeyStore read(String pem) throws GeneralSecurityException, IOException {
        KeyStore store = KeyStore.getInstance(KeyStore.getDefaultType());
        store.load(null, null);
        for (Certificate certificate : CertificateFactory.getInstance("X.509")
                .generateCertificates(new ByteArrayInputStream(pem.getBytes(UTF_8)))) {
            store.setCertificateEntry("ca" + store.size(), certificate);
        }
        if (store.size() == 0) {
            throw new CertificateException("No certificate");
        }
        return store;
    }
}
