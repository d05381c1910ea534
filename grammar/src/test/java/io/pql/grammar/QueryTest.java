package io.pql.grammar;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pql.grammar.pql.Query;
import java.time.Instant;
import java.time.LocalDateTime;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class QueryTest {
  private static Expression first(String item) {
    return ((Query.Projection) Query.parse("select " + item).select().get(0)).expression();
  }

  private static Object value(String literal) {
    return ((Expression.Literal) first(literal)).value();
  }

  /** The tree with every operator in parentheses. */
  private static String shape(Expression expression) {
    if (expression instanceof Expression.Binary binary) {
      return "(" + shape(binary.left()) + binary.operator().symbol() + shape(binary.right()) + ")";
    } else if (expression instanceof Expression.Logical chain) {
      return chain.operands().stream()
          .map(QueryTest::shape)
          .collect(Collectors.joining(" " + chain.operator().symbol() + " ", "(", ")"));
    } else if (expression instanceof Expression.Not not) {
      return "(not " + shape(not.operand()) + ")";
    } else if (expression instanceof Expression.IsNull test) {
      return "(" + shape(test.operand()) + " is null)";
    }
    return expression instanceof Expression.In in
        ? "(" + shape(in.operand()) + " in)"
        : ((Expression.Literal) expression).text();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          1 + 2 * 3 - 4 / 5 / 6         | ((1+(2*3))-((4/5)/6))
          1-2--3                        | (1-2)
          1 - -2                        | (1--2)
          1 + 2 in (3) = 4 like 5       | (((1+2) in)=(4like5))
          not 1 = 2 is null             | (not ((1=2) is null))
          1 or not 2 and 3 and 4 or 5   | (1 or ((not 2) and 3 and 4) or 5)
          """)
  void followsPrecedence(String text, String expected) {
    assertThat(shape(first(text))).isEqualTo(expected);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "1 < 2 < 3",
        "1 = 2 = 3",
        "1 in (1) in (2)",
        "1 is null is null",
        "1 is null = 2",
        "1 = not 2",
        "1 in (1) + 2",
        "1 like 2 like 3"
      })
  void refusesToChainWhatHasNoAssociativity(String text) {
    assertThatThrownBy(() -> first(text)).hasMessageContaining("add parentheses");
  }

  @Test
  void readsEscapes() {
    assertThat(value("'\\b\\n\\t\\f\\r\\\\\\'\\q'")).isEqualTo("\b\n\t\f\r\\'q");
    assertThat(value("'\\101\\7\\0601\\477'")).isEqualTo("A\00701'7");
    assertThat(value("'\\303\\251 \\351'")).isEqualTo("é é");
    assertThat(value("\"\\ud83d\\ude00\\u00e9\\u12\"")).isEqualTo("😀éu12");
  }

  @Test
  void readsDatetimesAndNumbers() {
    assertThat(value("D20200313164550.333"))
        .isEqualTo(LocalDateTime.parse("2020-03-13T16:45:50.333"));
    assertThat(value("D20200313")).isEqualTo(LocalDateTime.parse("2020-03-13T00:00"));
    assertThat(value("t:D2020-03-13T16:45+02.00")).isEqualTo(Instant.parse("2020-03-13T14:45:00Z"));
    assertThat(value("D2020-03-13Z")).isEqualTo(Instant.parse("2020-03-13T00:00:00Z"));
    assertThat(value("9007199254740993")).isEqualTo(9007199254740993L);
    assertThat(value("99999999999999999999")).isEqualTo(1e20);
    assertThat(value("-.5e1")).isEqualTo(-5.0);
  }

  @Test
  void readsReferencesWithTheirPlaces() {
    assertThat(first("\n [^t:amount [EUR]]"))
        .isEqualTo(
            new Expression.Reference(
                new Position(2, 2), 1, Scope.TRACE, Expression.Form.BRACKETED, "amount [EUR]"));
    assertThat(first("e:c:1st"))
        .isEqualTo(
            new Expression.Reference(
                new Position(1, 8), 0, Scope.EVENT, Expression.Form.CLASSIFIER, "1st"));
    assertThat(Query.parse("group by group, ^e: org:group").groupBy())
        .extracting(Expression.Reference::name)
        .containsExactly("group", "org:group");
  }

  @Test
  void numbersParametersInTextOrder() {
    Query query = Query.parse("select ? where e:name in (?, ?) limit t:? offset e:?;");
    assertThat(query.parameterCount()).isEqualTo(5);
    assertThat(((Expression.Parameter) query.offsets().get(0).count()).index()).isEqualTo(4);
  }
}
