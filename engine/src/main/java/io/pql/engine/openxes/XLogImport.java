package io.pql.engine.openxes;

import io.pql.engine.store.BlockStore;
import io.pql.engine.store.Log;
import io.pql.engine.store.LogBuilder;
import io.pql.engine.store.LogHandler;
import io.pql.engine.store.LogHeader;
import io.pql.engine.value.Attribute;
import io.pql.engine.value.AttributeCodec;
import io.pql.engine.value.Dictionaries;
import io.pql.engine.value.Kinds;
import io.pql.engine.value.Vector;
import io.pql.grammar.Scope;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import java.util.UUID;
import java.util.stream.Collectors;
import org.deckfour.xes.model.XAttributable;
import org.deckfour.xes.model.XAttribute;
import org.deckfour.xes.model.XAttributeBoolean;
import org.deckfour.xes.model.XAttributeCollection;
import org.deckfour.xes.model.XAttributeContinuous;
import org.deckfour.xes.model.XAttributeDiscrete;
import org.deckfour.xes.model.XAttributeID;
import org.deckfour.xes.model.XAttributeList;
import org.deckfour.xes.model.XAttributeLiteral;
import org.deckfour.xes.model.XAttributeTimestamp;
import org.deckfour.xes.model.XEvent;
import org.deckfour.xes.model.XLog;
import org.deckfour.xes.model.XTrace;

/** Copies an {@code XLog} into columns. */
final class XLogImport {
  private final LogBuilder builder = new LogBuilder(new BlockStore.OnHeap());
  private final Vector cell = new Vector(1, new Dictionaries());

  private XLogImport() {}

  static Log toLog(XLog log) throws IOException {
    XLogImport copy = new XLogImport();
    copy.add(Scope.LOG, log);
    for (XTrace trace : log) {
      copy.add(Scope.TRACE, trace);
      for (XEvent event : trace) {
        copy.add(Scope.EVENT, event);
        copy.builder.endEvent();
      }
      copy.builder.endTrace();
    }
    return copy.builder.build(header(log), List.of());
  }

  private static LogHeader header(XLog log) {
    List<LogHeader.Global> globals = new ArrayList<>();
    log.getGlobalTraceAttributes()
        .forEach(global -> globals.add(new LogHeader.Global(Scope.TRACE, convert(global))));
    log.getGlobalEventAttributes()
        .forEach(global -> globals.add(new LogHeader.Global(Scope.EVENT, convert(global))));
    return new LogHeader(
        null,
        null,
        log.getExtensions().stream()
            .map(
                extension ->
                    new LogHeader.Extension(
                        extension.getName(), extension.getPrefix(), extension.getUri().toString()))
            .toList(),
        globals,
        log.getClassifiers().stream()
            .map(
                classifier ->
                    new LogHeader.Classifier(
                        Scope.EVENT,
                        classifier.name(),
                        quoted(classifier.getDefiningAttributeKeys())))
            .toList(),
        List.of());
  }

  private static String quoted(String[] keys) {
    return Arrays.stream(keys)
        .map(key -> key.contains("'") ? '"' + key + '"' : "'" + key + "'")
        .collect(Collectors.joining(" "));
  }

  private void add(Scope scope, XAttributable component) throws IOException {
    for (XAttribute source : component.getAttributes().values()) {
      Attribute attribute = convert(source);
      LogHandler.KeyHandler key = builder.key(scope, attribute.key());
      // Two entries of the map can have one key.
      key.remove();
      cell.setBoxed(0, attribute.value());
      if (Kinds.isCollection(attribute.kind())) {
        byte[] whole = AttributeCodec.encode(attribute);
        key.text(attribute.kind(), whole, 0, whole.length);
        continue;
      } else if (cell.isComputed(0)) {
        key.text(attribute.kind(), cell.bytes(0), 0, cell.bytes(0).length);
      } else if (cell.isNull(0)) {
        key.missing(attribute.kind());
      } else {
        key.number(attribute.kind(), cell.bits[0]);
      }
      if (!attribute.children().isEmpty()) {
        byte[] whole = AttributeCodec.encode(attribute);
        key.nested(whole, 0, whole.length);
      }
    }
  }

  private static Attribute convert(XAttribute source) {
    Collection<XAttribute> nested =
        source.hasAttributes() ? source.getAttributes().values() : List.of();
    if (source instanceof XAttributeCollection collection) {
      // OpenXES keeps the members in the collection, among the nested attributes, or in both.
      Collection<XAttribute> members = collection.getCollection();
      Set<XAttribute> isMember = Collections.newSetFromMap(new IdentityHashMap<>());
      isMember.addAll(members);
      return new Attribute(
          source.getKey(),
          source instanceof XAttributeList ? Kinds.LIST : Kinds.CONTAINER,
          null,
          members.stream().map(XLogImport::convert).toList(),
          nested.stream()
              .filter(child -> !isMember.contains(child))
              .map(XLogImport::convert)
              .toList());
    }
    Object value = valueOf(source);
    return new Attribute(
        source.getKey(),
        Kinds.of(value),
        value instanceof UUID ? value.toString() : value,
        List.of(),
        nested.stream().map(XLogImport::convert).toList());
  }

  private static Object valueOf(XAttribute attribute) {
    if (attribute instanceof XAttributeDiscrete number) {
      return number.getValue();
    } else if (attribute instanceof XAttributeContinuous number) {
      return number.getValue();
    } else if (attribute instanceof XAttributeBoolean truth) {
      return truth.getValue();
    } else if (attribute instanceof XAttributeTimestamp time) {
      return Instant.ofEpochMilli(time.getValueMillis());
    } else if (attribute instanceof XAttributeID id) {
      return UUID.fromString(id.getValue().toString());
    }
    return attribute instanceof XAttributeLiteral text ? text.getValue() : attribute.toString();
  }
}
