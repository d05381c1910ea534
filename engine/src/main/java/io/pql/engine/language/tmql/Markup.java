package io.pql.engine.language.tmql;

import io.pql.engine.EngineException;
import io.pql.engine.Oddities;
import io.pql.engine.relational.Lists;
import io.pql.engine.sequence.Budget;
import io.pql.engine.sequence.Sequence;
import io.pql.grammar.Position;
import io.pql.grammar.tmql.TmqlExpression;
import java.io.IOException;
import java.io.StringReader;
import java.util.List;
import java.util.stream.Collectors;
import javax.xml.parsers.ParserConfigurationException;
import javax.xml.parsers.SAXParser;
import javax.xml.parsers.SAXParserFactory;
import org.jspecify.annotations.Nullable;
import org.xml.sax.InputSource;
import org.xml.sax.SAXException;
import org.xml.sax.helpers.DefaultHandler;

/** XML content: fills in its queries, and checks that the text is well-formed. */
final class Markup {
  private final Compiler compiler;
  private @Nullable SAXParser parser;

  Markup(Compiler compiler) {
    this.compiler = compiler;
  }

  Compiled of(TmqlExpression.Element node, Known known) {
    List<String> texts = node.content().texts();
    List<Compiled> queries =
        Lists.map(node.content().operands(), query -> compiler.compile(query, known));
    return Compiled.single(
        Type.ITEM,
        context -> {
          Budget budget = new Budget("an XML element");
          StringBuilder text = new StringBuilder(texts.get(0));
          for (int i = 0; i < queries.size(); i++) {
            embed(compiler.checking(queries.get(i).run(context)), text, budget);
            text.append(texts.get(i + 1));
          }
          return new Atoms.Xml(
              node.before(), checked(text.toString(), node.position()), node.after());
        });
  }

  private void embed(Sequence<Object> tuples, StringBuilder text, Budget budget) {
    boolean wasText = false;
    for (Object tuple = tuples.next(); tuple != null; tuple = tuples.next()) {
      List<Object> values = Lists.map(Atoms.valuesOf(tuple), Atoms::atomified);
      boolean isText =
          values.size() > 1
              || !(values.get(0) instanceof Item || values.get(0) instanceof Atoms.Xml);
      budget.append(
          text.append(isText && wasText ? "\r" : ""),
          values.stream().map(this::embedded).collect(Collectors.joining(",")));
      wasText = isText;
    }
  }

  private String embedded(Object value) {
    return value instanceof Atoms.Xml xml
        ? xml.before() + xml.text() + xml.after()
        : value instanceof Item item
            ? compiler.texts.xtm(item)
            : Texts.escaped(compiler.texts.of(value));
  }

  private String checked(String xml, Position at) {
    try {
      if (parser == null) {
        SAXParserFactory factory = SAXParserFactory.newDefaultInstance();
        // A computed name could spell one, and have a file or a URL read.
        factory.setFeature("http://apache.org/xml/features/disallow-doctype-decl", true);
        parser = factory.newSAXParser();
      }
      parser.parse(new InputSource(new StringReader(xml)), new DefaultHandler());
      return xml;
    } catch (SAXException | IOException | ParserConfigurationException e) {
      throw EngineException.at(
          EngineException.Kind.BAD_ARGUMENT,
          at,
          Oddities.quote(xml) + " is not well-formed XML: " + e.getMessage());
    }
  }
}
