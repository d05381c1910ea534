package io.pql.engine.language;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LanguagesTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '~',
      textBlock =
          """
          ~~                                        | pql
          select e:name where e:name = 'a\\' from b' | pql
          select [e:from], e:c:from -- from         | pql
          select 1                                  | pql
          select * from events                      | sql
          select 'C:\\' from events                  | sql
          /* x */ (SELECT 1)                        | sql
          $events[`from` = 1]                       | jpath
          #$events                                  | jpath
          ($logs)                                   | jpath
          let $a := 1 in $a                         | jpath
          select [e:$a]                             | pql
          Trace                                     | qql
          /* x */ GROUP a.event { by from }         | qql
          group by e:name                           | pql
          log:name                                  | pql
          select $t where $t isa trace              | tmql
          for $t in // trace return { select $t from %_ } | tmql
          %_ // trace                               | tmql
          // trace                                  | pql
          select $x from y                          | sql
          select a$b, 'C:\\' from events            | sql
          select '$' -- $                           | pql
          select t:name where trace in ($traces)    | pql
          VALUES 1                                  | sql
          MATCH ALL WHERE `from` = 1                | match
          """)
  void eachTextTellsItsLanguageUnlessOneIsChosen(String text, String language) {
    assertThat(Languages.BUILT_IN.of(text, Languages.AUTO).name()).isEqualTo(language);
    assertThat(Languages.BUILT_IN.of(text, "sql").name()).isEqualTo("sql");
  }
}
