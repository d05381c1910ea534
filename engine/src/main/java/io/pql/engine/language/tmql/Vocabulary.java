package io.pql.engine.language.tmql;

import static java.util.Objects.requireNonNull;

import io.pql.engine.language.tmql.Item.Characteristic;
import io.pql.engine.language.tmql.Item.Topic;
import io.pql.engine.language.tmql.Item.Word;
import io.pql.engine.relational.Lists;
import io.pql.engine.store.StandardAttribute;
import io.pql.grammar.Scope;
import io.pql.grammar.tmql.TmqlStatement;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The topics that describe the map and the language: {@code %%}. */
final class Vocabulary {
  static final Word SUBJECT = new Word("subject");
  static final Word NAME = new Word("name");
  static final Word OCCURRENCE = new Word("occurrence");
  static final Word STATISTIC = new Word("statistic");
  static final Word FREQUENCY = new Word("frequency");
  static final Word MEAN_SECONDS = new Word("mean-seconds");
  static final Word TYPE_INSTANCE = new Word("tm-type-instance");
  static final Word INSTANCE = new Word("tm-instance");
  static final Word TYPE = new Word("tm-type");
  static final Word SUBCLASS_OF = new Word("tm-subclass-of");
  static final Word SUBCLASS = new Word("tm-subclass");
  static final Word SUPERCLASS = new Word("tm-superclass");

  private static final List<Word> SCOPES =
      Lists.map(List.of(Scope.values()), scope -> new Word(scope.toString()));

  /** The predefined concepts: an identifier, isa or iko, a type, and a name. */
  private static final String CONCEPTS =
      """
      ontology isa tmql-concept Ontology
      function isa tmql-concept Function
      predicate iko function Predicate
      binary-operator iko function Binary Operator
      unary-operator iko function Unary Operator
      prefix-operator iko unary-operator Prefix (unary) operator
      postfix-operator iko unary-operator Postfix (unary) operator
      datatype isa tmql-concept Data Type
      primitive-datatype iko datatype Primitive Data Type
      undefined isa primitive-datatype Undefined Datatype
      boolean isa primitive-datatype Boolean
      integer isa primitive-datatype Integer Number
      decimal isa primitive-datatype Decimal Number
      iri isa primitive-datatype IRI
      date isa primitive-datatype Date
      dateTime isa primitive-datatype DateTime
      string isa primitive-datatype String
      xml isa primitive-datatype XML Content
      complex-datatype iko datatype Complex Data Type
      tuple isa complex-datatype Tuple Content
      tuple-sequence isa complex-datatype Tuple Sequence
      """;

  private final Map<Topic, Description> described = new LinkedHashMap<>();
  private final Map<String, Word> byIri = new HashMap<>();

  Vocabulary(Map<String, String> prefixes) {
    List.of(SUBJECT, NAME, OCCURRENCE)
        .forEach(word -> indicate(define(word.id(), word.id()), "tm", word.id()));
    List.of(TYPE_INSTANCE, INSTANCE, TYPE, SUBCLASS_OF, SUBCLASS, SUPERCLASS)
        .forEach(
            word ->
                indicate(define(word.id(), word.id()), "tm", word.id().substring("tm-".length())));
    Stream.of(
            SCOPES.stream(),
            Stream.of(STATISTIC),
            Link.ALL.stream()
                .flatMap(link -> Stream.of(link.type, link.firstRole, link.secondRole)),
            Stream.of("long", "prefix-notation", "infix-notation").map(Word::new))
        .flatMap(words -> words)
        .forEach(word -> define(word.id(), word.id()));
    Stream.concat(
            Stream.of("frequency", "mean-seconds", "description", "profile", "precedence"),
            Arrays.stream(StandardAttribute.values()).map(StandardAttribute::shortName))
        .filter(id -> of(new Word(id)) == null)
        .forEach(id -> occurrenceType(id, id));
    defineLanguage();
    prefixes.forEach(
        (prefix, iri) -> {
          Word word = define(prefix, prefix.equals("tmql") ? "TMQL" : prefix);
          descriptionOf(word).types().add(new Word("ontology"));
          indicate(word, iri);
        });
    say(new Word("tmql"), NAME, "Topic Maps Query Language", "long");
    say(new Word("tmql"), new Word("version"), "1.0");
  }

  private void defineLanguage() {
    indicate(define("tmql-concept", "TMQL core concept"), "tmql", "tmql-concept");
    CONCEPTS
        .lines()
        .map(line -> line.split(" ", 4))
        .forEach(
            parts -> {
              Word word = define(parts[0], parts[3]);
              (parts[1].equals("isa")
                      ? descriptionOf(word).types()
                      : descriptionOf(word).supertypes())
                  .add(new Word(parts[2]));
              indicate(word, "tmql", parts[0]);
              if (parts[2].equals("primitive-datatype") && !parts[0].matches("undefined|xml")) {
                String name = parts[0].equals("iri") ? "anyURI" : parts[0];
                indicate(word, "http://www.w3.org/TR/xmlschema-2/datatypes.html#" + name);
                byIri.put(Atoms.XSD + name, word);
              }
            });
    for (Signature function : Signature.PREDEFINED) {
      Word word = define(function.id(), function.symbol().isEmpty() ? function.id() : null);
      boolean isPrefix = function.parameters().size() == 1;
      descriptionOf(word)
          .types()
          .add(
              new Word(
                  function.symbol().isEmpty()
                      ? "function"
                      : isPrefix ? "prefix-operator" : "binary-operator"));
      indicate(word, "fn", function.id());
      say(word, new Word("profile"), function.profile());
      if (!function.symbol().isEmpty()) {
        say(word, NAME, function.symbol(), isPrefix ? "prefix-notation" : "infix-notation");
        say(word, new Word("precedence"), function.precedence());
      }
    }
  }

  static Word of(Scope scope) {
    return SCOPES.get(scope.depth());
  }

  private Word define(String id, @Nullable String name) {
    Word word = new Word(id);
    if (described.putIfAbsent(word, new Description()) == null && name != null) {
      say(word, NAME, name);
    }
    return word;
  }

  private Word occurrenceType(String id, String name) {
    Word word = define(id, name);
    descriptionOf(word).supertypes().add(OCCURRENCE);
    return word;
  }

  private void say(Word word, Word type, Object value, String... scope) {
    descriptionOf(word)
        .characteristics()
        .add(new Characteristic(word, type, value, Lists.map(List.of(scope), Word::new), false));
  }

  private void indicate(Word word, String prefix, String name) {
    indicate(word, TmqlStatement.PREDEFINED.get(prefix) + name);
  }

  private void indicate(Word word, String iri) {
    descriptionOf(word).indicators().add(iri);
    byIri.putIfAbsent(iri, word);
  }

  /** The types of the attributes with these keys, none of which is a standard one. */
  Map<String, Word> defineKeys(Collection<String> keys) {
    Map<String, Word> types = new HashMap<>();
    for (String key : keys) {
      String id = Identifiers.escaped(key);
      boolean isFree =
          !id.isEmpty()
              && Character.isLetter(id.charAt(0))
              && of(new Word(id)) == null
              && (!id.matches("[a-z]+") || TmqlStatement.isIdentifier(id));
      types.put(key, occurrenceType(isFree ? id : "key-" + id, key));
    }
    return types;
  }

  private Description descriptionOf(Word word) {
    return requireNonNull(described.get(word));
  }

  /** Null for a topic that is not of the vocabulary. */
  @Nullable Description of(Topic topic) {
    return described.get(topic);
  }

  @Nullable Word withIri(String iri) {
    return byIri.get(iri);
  }

  List<Topic> topics() {
    return List.copyOf(described.keySet());
  }
}
