package io.latchkey.query;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.latchkey.problem.ProblemException;
import io.latchkey.wire.Text;
import java.math.BigDecimal;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FilterTest {
    private static final Listing<Object> LISTING = Listing.newestFirst(
            Object.class,
            Field.integer("id", "e.id"),
            Field.text("name", "e.name"),
            Field.text("note", "e.note").nullable().unsortable(),
            Field.flag("active", "e.active"),
            Field.timestamp("at", "e.at").nullable());

    @Test
    void readsEveryKindOfValue() {
        assertThat(Filter.parse(
                        "f",
                        " less_uc_or ( a : 'x\\'\\n\\x41\\u00e9\\u{1F511}', b:\"y\", c:-1.5, d:true, e:null, f:{p})"))
                .containsExactly(new Filter(
                        "f",
                        Operator.LESS,
                        true,
                        true,
                        List.of(
                                new Filter.Pair("a", new Literal.Text("x'\nAé🔑")),
                                new Filter.Pair("b", new Literal.Text("y")),
                                new Filter.Pair("c", new Literal.Decimal(new BigDecimal("-1.5"))),
                                new Filter.Pair("d", new Literal.Bool(true)),
                                new Filter.Pair("e", new Literal.Null()),
                                new Filter.Pair("f", new Literal.Parameter("p")))));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
                    same(name:'a')           | unknown operator same
                    equal(name:'a'           | expected ')' at character 15
                    equal(name:a)            | expected a quoted string, a number, true, false or null at character 13
                    equal(name:'a) or 1=1    | unclosed string
                    equal(name:'a') or true  | expected the end at character 17
                    equal(name:'\\0')        | a NUL
                    equal(name:'\\ud800')    | half a surrogate pair
                    equal(name:'\\u{110000}')| bad escape
                    equal()                  | expected a name
                    equal(hash:'a')          | unknown field hash; the fields are id, name
                    equal(name:1)            | name takes a quoted string
                    equal(id:1.5)            | id takes a whole number
                    equal(id:1e30)           | id takes a whole number
                    equal(at:'soon')         | at takes a quoted timestamp
                    like(active:'t%')        | like does not work on active
                    less(at:null)            | null works only with equal and notequal
                    equal(name:{p})          | only in the definition of a named filter
                    """)
    void saysWhatIsWrong(String filter, String message) {
        assertThatThrownBy(() -> hql(filter))
                .isInstanceOf(ProblemException.class)
                .hasMessageContaining(message);
    }

    @Property(seed = "11", tries = 300)
    void anyTextSurvivesQuotingAndStaysOutOfTheQuery(@ForAll("storableText") String text) {
        String escaped = text.chars().mapToObj("\\u%04x"::formatted).collect(Collectors.joining());
        String plain = text.replace("\\", "\\\\").replace("'", "\\'");
        for (String spelling : List.of(escaped, plain)) {
            String filter = "equal(name:'" + spelling + "')";
            assertThat(Filter.parse("f", filter).get(0).pairs().get(0).value()).isEqualTo(new Literal.Text(text));
            assertThat(hql(filter)).isEqualTo(" where (e.name = ?1)");
            assertThat(FilterCall.parse("f(p:'" + spelling + "')").applyTo("equal(name:{p})"))
                    .singleElement()
                    .extracting(Filter::pairs)
                    .isEqualTo(List.of(new Filter.Pair("name", new Literal.Text(text))));
        }
    }

    @Property(seed = "12", tries = 2000)
    void anyInputIsReadOrRefusedAsBadInput(@ForAll("nearFilters") String text) {
        List<Runnable> readers = List.of(
                () -> hql(text),
                () -> FilterCall.parse(text).applyTo("like(name:{name})"),
                () -> LISTING.order(text),
                () -> Cursor.read(LISTING.order("name"), text));
        for (Runnable reader : readers) {
            Throwable thrown = catchThrowable(reader::run);
            assertThat(thrown == null || thrown instanceof ProblemException)
                    .as("%s", thrown)
                    .isTrue();
        }
    }

    @Property(seed = "13", tries = 200)
    void aCursorKeepsItsValuesAndFitsOnlyItsOrder(@ForAll("storableText") String name, @ForAll long id) {
        List<SortKey> order = LISTING.order("(name:asc,at:desc)");
        List<Object> position = Arrays.asList(name, id % 2 == 0 ? null : Instant.ofEpochSecond(1, 123_456_000), id);
        String cursor = Cursor.write(order, position);

        assertThat(Cursor.read(order, cursor)).isEqualTo(position);
        assertThatThrownBy(() -> Cursor.read(LISTING.order("(name:desc,at:desc)"), cursor))
                .isInstanceOf(ProblemException.class);
    }

    @Provide
    Arbitrary<String> storableText() {
        return Arbitraries.oneOf(
                        Arbitraries.strings().all(), Arbitraries.strings().withChars("'\"\\%{}(),: a"))
                .filter(text -> text.length() < 300 && Text.isStorable(text));
    }

    @Provide
    Arbitrary<String> nearFilters() {
        Arbitrary<String> start = Arbitraries.of("", "(", "equal(name:", "like_uc(name:'", "less(id:", "less(at:'");
        Arbitrary<String> rest = Arbitraries.of(
                        "name",
                        "id",
                        "desc",
                        "null",
                        "(",
                        ")",
                        ":",
                        ",",
                        "'",
                        "\"",
                        "\\",
                        "\\u",
                        "\\x",
                        "\\u{",
                        "{",
                        "}",
                        "9",
                        "-",
                        "e",
                        ".",
                        "%",
                        " ",
                        "\0",
                        "AAAA",
                        "2030-01-01",
                        "')")
                .list()
                .ofMaxSize(8)
                .map(parts -> String.join("", parts));
        return start.flatMap(head -> rest.map(head::concat));
    }

    private static String hql(String filter) {
        var conditions = new Conditions();
        conditions.addAll(LISTING, Filter.parse("sysfilter", filter));
        return conditions.hql();
    }
}
