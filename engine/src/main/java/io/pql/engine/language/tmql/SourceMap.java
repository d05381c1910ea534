package io.pql.engine.language.tmql;

import static java.util.Objects.requireNonNull;

import io.pql.engine.Execution;
import io.pql.engine.expr.Fields;
import io.pql.engine.expr.Worker;
import io.pql.engine.language.spi.Ontology;
import io.pql.engine.language.tmql.Item.Association;
import io.pql.engine.language.tmql.Item.Characteristic;
import io.pql.engine.language.tmql.Item.Component;
import io.pql.engine.language.tmql.Item.Member;
import io.pql.engine.language.tmql.Item.Statistic;
import io.pql.engine.language.tmql.Item.Topic;
import io.pql.engine.language.tmql.Item.Word;
import io.pql.engine.relational.Lists;
import io.pql.engine.sequence.Sequence;
import io.pql.engine.store.Dataset;
import io.pql.engine.store.StandardAttribute;
import io.pql.engine.tables.TableKind;
import io.pql.engine.tables.Tables;
import io.pql.engine.value.Kinds;
import io.pql.grammar.Scope;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.EnumMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.concurrent.ConcurrentMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The topics of the logs and what is said of them, read from the columns as they are asked for.
 * Belongs to one pass.
 */
final class SourceMap {
  static final String NAMESPACE = "urn:pql:";

  final Dataset data;
  final Vocabulary vocabulary;
  final Ontology ontology;
  final Associations associations;
  private final Tables tables;
  private final Occurrences occurrences;
  private final Map<Facet, FacetColumn> facets = new EnumMap<>(Facet.class);

  SourceMap(
      Tables tables,
      Ontology ontology,
      Map<String, String> prefixes,
      ConcurrentMap<Link, Summary> summaries,
      Execution execution) {
    this.tables = tables;
    this.data = tables.data();
    this.ontology = ontology;
    this.vocabulary = new Vocabulary(prefixes);
    RowIndex.Room room = new RowIndex.Room();
    this.occurrences = new Occurrences(tables, data, vocabulary, room, execution.cancellation());
    Fields fields = new Fields(data, execution);
    Worker worker = new Worker(data, execution);
    for (Facet facet : Facet.values()) {
      facets.put(
          facet,
          new FacetColumn(facet, fields.standard(Scope.EVENT, facet.attribute), worker, room));
    }
    this.associations =
        new Associations(
            worker,
            this::column,
            fields.standard(Scope.EVENT, StandardAttribute.TIMESTAMP),
            summaries);
  }

  FacetColumn column(Facet facet) {
    return requireNonNull(facets.get(facet));
  }

  String idOf(Topic topic) {
    if (topic instanceof Component component) {
      return component.scope()
          + "-"
          + (component.scope() == Scope.LOG ? tables.logId(component.row()) : component.row() + 1);
    } else if (topic instanceof Member member) {
      return member.facet().type.id() + "-" + Identifiers.escaped(member.text());
    } else if (topic instanceof Statistic statistic) {
      Association summary = statistic.summary();
      return idOf(summary.type())
          + "-"
          + tables.logId(((Component) summary.scope().get(0)).row())
          + summary.roles().stream()
              .map(role -> "-" + Identifiers.escaped(((Member) role.player()).text()))
              .collect(Collectors.joining());
    }
    return topic instanceof Word word ? word.id() : idOf(Item.identity(topic));
  }

  /** Null if no topic has this identifier. */
  @Nullable Topic withId(String id) {
    if (vocabulary.of(new Word(id)) != null) {
      return new Word(id);
    }
    String[] parts = id.split("-", -1);
    for (Scope scope : Scope.values()) {
      if (parts.length == 2 && parts[0].equals(scope.toString())) {
        return component(scope, parts[1]);
      }
    }
    for (Facet facet : Facet.values()) {
      if (parts.length == 2 && parts[0].equals(facet.type.id())) {
        return member(facet, Identifiers.unescaped(parts[1]));
      }
    }
    int last = parts.length - 1;
    Link link =
        last < 3 ? null : Link.of(new Word(String.join("-", Arrays.copyOf(parts, last - 2))));
    if (link == null || link.first == null || link.second == null) {
      return null;
    }
    Component log = component(Scope.LOG, parts[last - 2]);
    Member one = member(link.first, Identifiers.unescaped(parts[last - 1]));
    Member other = member(link.second, Identifiers.unescaped(parts[last]));
    return log == null || one == null || other == null
        ? null
        : associations.statisticOf(link.between(one, other, List.of(log)));
  }

  private @Nullable Component component(Scope scope, String number) {
    int row =
        number.matches("[1-9]\\d{0,8}")
            ? tables.relation(TableKind.LOGS).rowOf(scope, Integer.parseInt(number))
            : -1;
    return row >= 0 && row < data.size(scope) ? new Component(scope, row) : null;
  }

  private @Nullable Member member(Facet facet, @Nullable String text) {
    Member member = text == null ? null : new Member(facet, text);
    return member != null
            && (column(facet).frequencies().containsKey(member)
                || (facet == Facet.ACTIVITY && ontology.names().contains(text)))
        ? member
        : null;
  }

  @Nullable Topic withIri(String iri) {
    return iri.startsWith(NAMESPACE) && iri.length() > NAMESPACE.length()
        ? withId(iri.substring(NAMESPACE.length()))
        : vocabulary.withIri(iri);
  }

  List<String> indicators(Topic topic) {
    Description description = vocabulary.of(topic);
    return topic instanceof Word && description == null
        ? List.of()
        : Lists.concat(
            List.of(NAMESPACE + idOf(topic)),
            description == null ? Set.of() : description.indicators());
  }

  List<String> locators(Topic topic) {
    return topic instanceof Component log && log.scope() == Scope.LOG
        ? List.of(Identifiers.locator(data.name(log.row())))
        : List.of();
  }

  List<Member> members(Facet facet) {
    Set<Member> all = new LinkedHashSet<>(column(facet).frequencies().keySet());
    (facet == Facet.ACTIVITY ? ontology.names() : Set.<String>of())
        .forEach(name -> all.add(new Member(facet, name)));
    return List.copyOf(all);
  }

  /** Those of the logs from {@code from} up to {@code to}. */
  Sequence<Component> components(Scope scope, int from, int to) {
    int[] firsts = data.firstRows(scope);
    return Sequence.range(firsts[from], firsts[to], row -> new Component(scope, row));
  }

  Sequence<Component> components(Scope scope) {
    return components(scope, 0, data.size(Scope.LOG));
  }

  Sequence<Statistic> statistics(int from, int to) {
    return associations.summaries(from, to).map(Statistic::new);
  }

  /** All that one log reifies or, for null, the whole map. */
  Sequence<Item> items(@Nullable Integer log) {
    int from = log == null ? 0 : log;
    int to = log == null ? data.size(Scope.LOG) : log + 1;
    return Sequence.<Scope>ofAll(List.of(Scope.values()))
        .flatMap(scope -> components(scope, from, to))
        .<Item>map(item -> item)
        .then(
            () ->
                Sequence.<Facet>ofAll(List.of(Facet.values()))
                    .flatMap(facet -> Sequence.<Member>ofAll(members(facet)))
                    .map(
                        member ->
                            log == null || frequencies(member).containsKey(log) ? member : null))
        .then(() -> statistics(from, to).map(item -> item))
        .then(
            () ->
                Sequence.<Link>ofAll(Link.ALL)
                    .flatMap(link -> associations.all(link, from, to))
                    .map(item -> item));
  }

  private SortedMap<Integer, Long> frequencies(Member member) {
    return column(member.facet()).frequencies().getOrDefault(member, Collections.emptySortedMap());
  }

  /** Whether one of some logs reifies an item. */
  boolean isIn(Item item, BitSet logs) {
    if (item instanceof Component component) {
      return logs.get(Dataset.owner(data.firstRows(component.scope()), component.row(), 0));
    } else if (item instanceof Association association) {
      return Link.of(association.type()) != null
          && association.home() == null
          && isIn(
              association.scope().isEmpty()
                  ? association.roles().get(0).player()
                  : association.scope().get(0),
              logs);
    }
    return item instanceof Statistic statistic
        ? isIn(statistic.summary(), logs)
        : item instanceof Member member
            && frequencies(member).keySet().stream().anyMatch(logs::get);
  }

  /** They include all of the type {@code only}, if that is given. */
  Sequence<Characteristic> characteristics(Topic topic, @Nullable Topic only) {
    if (topic instanceof Component component) {
      return occurrences.of(component, only);
    }
    List<Characteristic> all = new ArrayList<>();
    Description description = topic instanceof Word ? vocabulary.of(topic) : null;
    if (description != null) {
      all.addAll(description.characteristics());
    } else if (topic instanceof Member member) {
      all.add(new Characteristic(topic, Vocabulary.NAME, member.text(), List.of(), false));
      (Vocabulary.NAME.equals(only) ? Map.<Integer, Long>of() : frequencies(member))
          .forEach(
              (log, count) ->
                  all.add(
                      new Characteristic(
                          topic,
                          Vocabulary.FREQUENCY,
                          count,
                          List.of(new Component(Scope.LOG, log)),
                          false)));
    } else if (topic instanceof Statistic statistic) {
      Summary.Figures figures = requireNonNull(associations.figures(statistic.summary()));
      all.add(
          new Characteristic(topic, Vocabulary.FREQUENCY, figures.frequency(), List.of(), false));
      if (!Double.isNaN(figures.meanSeconds())) {
        all.add(
            new Characteristic(
                topic, Vocabulary.MEAN_SECONDS, figures.meanSeconds(), List.of(), false));
      }
    }
    return Sequence.ofAll(all);
  }

  /** Those of everything but components and statistics, which are few. */
  Sequence<Characteristic> ofMembersAndWords(boolean withMembers) {
    return Sequence.<Facet>ofAll(withMembers ? List.of(Facet.values()) : List.of())
        .flatMap(facet -> Sequence.<Topic>ofAll(members(facet)))
        .then(() -> Sequence.ofAll(vocabulary.topics()))
        .flatMap(topic -> characteristics(topic, null));
  }

  /** The names and occurrences whose value has a key. They include all of the type {@code only}. */
  Sequence<Characteristic> withValue(Object key, @Nullable Topic only) {
    boolean isFigure =
        key instanceof Number
            && (only == null
                || only.equals(Vocabulary.FREQUENCY)
                || only.equals(Vocabulary.MEAN_SECONDS));
    boolean isName = key instanceof String && (only == null || only.equals(Vocabulary.NAME));
    Sequence<Characteristic> named =
        Sequence.<Facet>ofAll(isName ? List.of(Facet.values()) : List.of())
            .map(facet -> member(facet, (String) key))
            .flatMap(member -> characteristics(member, Vocabulary.NAME));
    return occurrences
        .with(key, only)
        .then(
            () ->
                named
                    .then(() -> ofMembersAndWords(isFigure))
                    .then(
                        () ->
                            statistics(0, isFigure ? data.size(Scope.LOG) : 0)
                                .flatMap(statistic -> characteristics(statistic, null)))
                    .filter(found -> Atoms.keyOf(found.value()).equals(key)));
  }

  /** The kinds of the values that characteristics of one type have. */
  int kinds(Topic type) {
    Sequence<Characteristic> predefined =
        ofMembersAndWords(false).filter(each -> each.type().equals(type));
    Characteristic sample = predefined.next();
    return occurrences.kinds(type)
        | (sample == null ? 0 : Kinds.mask(Kinds.of(sample.value())))
        | (type.equals(Vocabulary.FREQUENCY)
            ? Kinds.mask(Kinds.INT)
            : type.equals(Vocabulary.MEAN_SECONDS) ? Kinds.mask(Kinds.FLOAT) : 0);
  }

  /** Identifiers that a misspelled one could have been meant as. */
  List<String> someIds(String near) {
    return Stream.concat(
            vocabulary.topics().stream(),
            Arrays.stream(Facet.values())
                .filter(facet -> near.startsWith(facet.type.id()))
                .flatMap(facet -> members(facet).stream().limit(10_000)))
        .map(this::idOf)
        .toList();
  }
}
