package io.latchkey.query;

import io.latchkey.problem.Problem;
import jakarta.persistence.Query;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** An HQL where clause and the values bound in it. */
final class Conditions {
    private static final int MAX_PAIRS = 100;
    private static final Pattern BACKSLASH = Pattern.compile("\\\\[%_\\\\]?");

    private final List<String> clauses = new ArrayList<>();
    private final List<Object> values = new ArrayList<>();

    Conditions copy() {
        var copy = new Conditions();
        copy.clauses.addAll(clauses);
        copy.values.addAll(values);
        return copy;
    }

    Conditions add(String clause) {
        clauses.add(clause);
        return this;
    }

    Conditions compare(String hql, String operator, Object value) {
        return add(hql + " " + operator + " " + bind(value));
    }

    Conditions equal(String hql, @Nullable Object value) {
        return value == null ? add(hql + " is null") : compare(hql, "=", value);
    }

    /** Means the same as {@link #equal}, but PostgreSQL does not conclude that the column is constant. */
    void within(String hql, Object value) {
        add(hql + " in (" + bind(value) + ", " + bind(value) + ")");
    }

    void among(String hql, List<?> allowed) {
        add(allowed.isEmpty() ? "1 = 0" : hql + " in " + bind(allowed));
    }

    void addAll(Listing<?> listing, List<Filter> filters) {
        limit(filters);
        for (Filter filter : filters) {
            add(filter.pairs().stream()
                    .map(pair -> clause(filter, listing.field(filter.source(), pair.field()), pair.value()))
                    .collect(Collectors.joining(filter.anyPair() ? " or " : " and ", "(", ")")));
        }
    }

    void check(Listing<?> listing, List<Filter> filters) {
        limit(filters);
        for (Filter filter : filters) {
            for (Filter.Pair pair : filter.pairs()) {
                Field field = listing.field(filter.source(), pair.field());
                if (pair.value() instanceof Literal.Parameter) {
                    checkOperator(filter, field);
                } else {
                    clause(filter, field, pair.value());
                }
            }
        }
    }

    String hql() {
        return clauses.isEmpty() ? "" : " where " + String.join(" and ", clauses);
    }

    void bindTo(Query query) {
        for (int i = 0; i < values.size(); i++) {
            query.setParameter(i + 1, values.get(i));
        }
    }

    private String clause(Filter filter, Field field, Literal literal) {
        Operator operator = filter.operator();
        checkOperator(filter, field);
        if (literal instanceof Literal.Parameter parameter) {
            throw refuse(filter, "{" + parameter.name() + "} can stand only in the definition of a named filter");
        }
        if (literal instanceof Literal.Null) {
            if (!operator.isEquality()) {
                throw refuse(filter, "null works only with equal and notequal");
            }
            return field.hql() + (operator.isNegation() ? " is not null" : " is null");
        }
        Object value = field.type()
                .convert(literal)
                .orElseThrow(() ->
                        refuse(filter, field.name() + " takes " + field.type().expected()));
        String bound = bind(operator.isPattern() ? likePattern(value.toString()) : value);
        String clause = filter.ignoreCase() && field.type() instanceof FieldType.Characters
                ? ignoringCase(field.hql(), operator, bound)
                : field.hql() + " " + operator.hql() + " " + bound;
        if (operator.isPattern()) {
            clause += " escape '\\'";
        }
        // SQL would leave rows without a value out of both equal and notequal.
        return operator.isNegation() && field.isNullable() ? "(" + clause + " or " + field.hql() + " is null)" : clause;
    }

    /** Neither the case rules nor the order come from the database's locale. Migration V3 defines the function. */
    private static String ignoringCase(String hql, Operator operator, String bound) {
        String folded = "function('fold_case' as String, " + hql + ")";
        return (operator.isEquality() || operator.isPattern() ? folded : "collate(" + folded + " as ucs_basic)") + " "
                + operator.hql() + " function('fold_case' as String, " + bound + ")";
    }

    /** A backslash escapes %, _ and itself, and is an ordinary character elsewhere. */
    private static String likePattern(String pattern) {
        return BACKSLASH.matcher(pattern).replaceAll(found -> found.group().length() == 1 ? "$0$0" : "$0");
    }

    private static void checkOperator(Filter filter, Field field) {
        Operator operator = filter.operator();
        boolean fits = operator.isPattern()
                ? field.type() instanceof FieldType.Characters
                : operator.isEquality() || field.type().isOrdered();
        if (!fits) {
            throw refuse(filter, operator.word() + " does not work on " + field.name());
        }
    }

    private static void limit(List<Filter> filters) {
        if (filters.stream().mapToInt(filter -> filter.pairs().size()).sum() > MAX_PAIRS) {
            throw refuse(filters.get(0), "has more than " + MAX_PAIRS + " comparisons");
        }
    }

    private String bind(Object value) {
        values.add(value);
        return "?" + values.size();
    }

    private static RuntimeException refuse(Filter filter, String cause) {
        return Problem.badInput(filter.source(), cause).exception();
    }
}
