package io.latchkey.item;

import jakarta.inject.Singleton;
import jakarta.transaction.TransactionSynchronizationRegistry;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Supplier;

/** Remembers look-ups for the length of one transaction, which for a definition may write many thousands of items. */
@Singleton
public class TransactionMemo {
    private final TransactionSynchronizationRegistry transaction;

    private record Memory(Map<Object, Object> values) {}

    TransactionMemo(TransactionSynchronizationRegistry transaction) {
        this.transaction = transaction;
    }

    /** Equal keys must stand for values of one type, so each look-up has a record of its own as the key. */
    @SuppressWarnings("unchecked")
    public <V> V get(Record key, Supplier<V> lookUp) {
        Memory memory = (Memory) transaction.getResource(this);
        if (memory == null) {
            memory = new Memory(new HashMap<>());
            transaction.putResource(this, memory);
        }
        V value = (V) memory.values.get(key);
        if (value == null) {
            value = lookUp.get();
            memory.values.put(key, value);
        }
        return value;
    }

    void forget() {
        transaction.putResource(this, new Memory(new HashMap<>()));
    }
}
