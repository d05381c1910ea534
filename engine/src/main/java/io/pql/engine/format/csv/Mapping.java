package io.pql.engine.format.csv;

import io.pql.engine.Oddities;
import io.pql.engine.store.LogHeader;
import io.pql.engine.value.Kinds;
import io.pql.grammar.Scope;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;

/** Which column becomes which attribute. */
record Mapping(List<Target> targets) {
  private static final String CASE_PREFIX = "case:";

  /** An attribute, and the cell of each row that it comes from. */
  record Target(int cell, Scope scope, String key, byte kind, String inPql) {}

  /** {@code columns} have decided on their types. */
  static Mapping of(
      Header header, Map<Role, Integer> roles, List<CsvColumn> columns, Oddities oddities) {
    List<Target> targets = new ArrayList<>();
    Set<Integer> used = new HashSet<>();
    Set<String> keys = new HashSet<>();
    for (Map.Entry<Role, Integer> entry : roles.entrySet()) {
      Role role = entry.getKey();
      int cell = entry.getValue();
      if (!role.isTime() || columns.get(cell).kind() == Kinds.DATE) {
        Scope scope = role == Role.CASE ? Scope.TRACE : Scope.EVENT;
        targets.add(
            new Target(
                cell, scope, role.key, role.isTime() ? Kinds.DATE : Kinds.STRING, role.inPql));
        used.add(cell);
        keys.add(scope.prefix() + role.key);
      }
    }
    for (int cell = 0; cell < columns.size(); cell++) {
      String name = header.names().get(cell);
      if (name.isEmpty() || used.contains(cell)) {
        continue;
      }
      boolean isOfCase =
          name.length() > CASE_PREFIX.length()
              && name.regionMatches(true, 0, CASE_PREFIX, 0, CASE_PREFIX.length());
      Scope scope = isOfCase ? Scope.TRACE : Scope.EVENT;
      String wanted = isOfCase ? name.substring(CASE_PREFIX.length()).strip() : name;
      String key = wanted;
      for (int copy = 2; !keys.add(scope.prefix() + key); copy++) {
        key = wanted + "_" + copy;
      }
      if (!key.equals(wanted)) {
        oddities.add(
            "the attribute "
                + Oddities.quote(wanted)
                + " comes from another column, so column "
                + (cell + 1)
                + " is "
                + Oddities.quote(key),
            header.line(),
            null);
      }
      targets.add(
          new Target(
              cell,
              scope,
              key,
              columns.get(cell).kind(),
              "[" + (isOfCase ? "t:" : "e:") + key + "]"));
    }
    for (Map.Entry<Role, Integer> role : roles.entrySet()) {
      String name = header.names().get(role.getValue());
      if (header.names().lastIndexOf(name) != role.getValue()) {
        oddities.add(
            "several columns are called "
                + Oddities.quote(name)
                + ", and the first is "
                + role.getKey().inPql,
            header.line(),
            null);
      }
    }
    targets.sort(Comparator.comparingInt(Target::cell));
    return new Mapping(targets);
  }

  /** Declares the extensions that the keys belong to, so that other tools know an export's. */
  LogHeader describe(Header header) {
    LogHeader.Builder log = new LogHeader.Builder();
    for (String name : List.of("Concept", "Time", "Organizational", "Lifecycle", "Cost")) {
      String prefix = name.equals("Organizational") ? "org" : name.toLowerCase(Locale.ROOT);
      if (targets.stream().anyMatch(target -> target.key.startsWith(prefix + ":"))) {
        log.extension(
            new LogHeader.Extension(
                name, prefix, "http://www.xes-standard.org/" + prefix + ".xesext"));
      }
    }
    for (Target target : targets) {
      log.origin(
          new LogHeader.Origin(
              header.names().get(target.cell), target.inPql, Kinds.elementName(target.kind)));
    }
    return log.build();
  }
}
