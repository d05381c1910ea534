package io.pql.engine.store;

import io.pql.engine.value.Kinds;
import io.pql.grammar.Scope;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** The attributes that PQL knows by name, in the order that a star lists them. */
public enum StandardAttribute {
  NAME("concept", "name", Kinds.STRING, Scope.LOG, Scope.TRACE, Scope.EVENT),
  TIMESTAMP("time", "timestamp", Kinds.DATE, Scope.EVENT),
  TRANSITION("lifecycle", "transition", Kinds.STRING, Scope.EVENT),
  STATE("lifecycle", "state", Kinds.STRING, Scope.EVENT),
  MODEL("lifecycle", "model", Kinds.STRING, Scope.LOG),
  INSTANCE("concept", "instance", Kinds.STRING, Scope.EVENT),
  RESOURCE("org", "resource", Kinds.STRING, Scope.EVENT),
  ROLE("org", "role", Kinds.STRING, Scope.EVENT),
  GROUP("org", "group", Kinds.STRING, Scope.EVENT),
  TOTAL("cost", "total", Kinds.FLOAT, Scope.TRACE, Scope.EVENT),
  CURRENCY("cost", "currency", Kinds.STRING, Scope.TRACE, Scope.EVENT),
  ID("identity", "id", Kinds.UUID, Scope.LOG, Scope.TRACE, Scope.EVENT),
  VERSION("xes", "version", Kinds.STRING, Scope.LOG),
  FEATURES("xes", "features", Kinds.STRING, Scope.LOG);

  private final String prefix;
  private final String shortName;
  private final byte kind;
  private final int scopes;

  StandardAttribute(String prefix, String shortName, byte kind, Scope... scopes) {
    this.prefix = prefix;
    this.shortName = shortName;
    this.kind = kind;
    int mask = 0;
    for (Scope scope : scopes) {
      mask |= 1 << scope.depth();
    }
    this.scopes = mask;
  }

  /** The attribute of {@code scope} with this key or short name. */
  public static @Nullable StandardAttribute named(Scope scope, String name) {
    for (StandardAttribute attribute : values()) {
      if (attribute.existsAt(scope)
          && (attribute.shortName.equals(name) || attribute.key().equals(name))) {
        return attribute;
      }
    }
    return null;
  }

  public boolean existsAt(Scope scope) {
    return (scopes & 1 << scope.depth()) != 0;
  }

  /** Whether this stands on the {@code <log>} tag itself rather than in an attribute element. */
  boolean isOnRoot() {
    return this == VERSION || this == FEATURES;
  }

  public String key() {
    return prefix + ":" + shortName;
  }

  public String shortName() {
    return shortName;
  }

  public byte kind() {
    return kind;
  }

  /**
   * The key that this attribute has under {@code extension}, if that is the one that defines it.
   */
  @Nullable String keyUnder(LogHeader.Extension extension) {
    // The host and scheme have changed over the years; the name of the file has not.
    if (!("/" + extension.uri().strip().toLowerCase(Locale.ROOT))
        .endsWith("/" + prefix + ".xesext")) {
      return null;
    }
    return extension.prefix().isEmpty() ? shortName : extension.prefix() + ":" + shortName;
  }
}
