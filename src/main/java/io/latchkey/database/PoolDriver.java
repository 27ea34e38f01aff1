package io.latchkey.database;

import io.quarkus.arc.Arc;
import io.quarkus.arc.ArcContainer;
import java.sql.Connection;
import java.sql.Driver;
import java.sql.DriverPropertyInfo;
import java.sql.SQLException;
import java.sql.SQLFeatureNotSupportedException;
import java.util.Properties;
import java.util.logging.Logger;

/** Makes the pool take its connections from {@link DirectConnections}. It is named in application.properties. */
public final class PoolDriver implements Driver {

    @Override
    public Connection connect(String url, Properties ignored) throws SQLException {
        ArcContainer beans = Arc.container();
        if (beans == null) {
            throw new SQLException("Latchkey is stopping", "08001");
        }
        return beans.select(DirectConnections.class).get().openForPool();
    }

    @Override
    public boolean acceptsURL(String url) {
        return true;
    }

    @Override
    public DriverPropertyInfo[] getPropertyInfo(String url, Properties properties) {
        return new DriverPropertyInfo[0];
    }

    @Override
    public int getMajorVersion() {
        return 1;
    }

    @Override
    public int getMinorVersion() {
        return 0;
    }

    @Override
    public boolean jdbcCompliant() {
        return false;
    }

    @Override
    public Logger getParentLogger() throws SQLFeatureNotSupportedException {
        throw new SQLFeatureNotSupportedException();
    }
}
