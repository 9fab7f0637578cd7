package dev.spillover.internal.read.table;

import static dev.spillover.internal.text.Words.require;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import dev.spillover.SpilloverException;
import dev.spillover.internal.data.Cells;
import dev.spillover.internal.data.ColumnTable;
import dev.spillover.internal.data.ShapesBuilder;
import dev.spillover.internal.data.TableCollector;
import dev.spillover.internal.read.Input;
import dev.spillover.internal.read.Numbers;
import dev.spillover.internal.text.Words;
import java.io.IOException;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;

/** GeoJSON (RFC 7946): a collection of features, or one feature after another. */
final class GeoJsonReader {
  private final String name;
  private final JsonParser json;
  private final TableCollector table;
  private final Map<String, Optional<Cells>> columns = new HashMap<>();
  private final ShapesBuilder shapes = new ShapesBuilder();

  /** The features' own ids, which serve as a column id unless a property has that name. */
  private final Map<Integer, String> ids = new LinkedHashMap<>();

  private boolean polygons = true;
  private boolean geographic = true;

  private GeoJsonReader(String name, JsonParser json, Predicate<String> wanted) {
    this.name = name;
    this.json = json;
    table = new TableCollector(name, wanted);
  }

  static ColumnTable read(Input input, Predicate<String> wanted) throws IOException {
    try (JsonParser json =
        new JsonFactory()
            .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS.mappedFeature())
            .enable(StreamReadFeature.USE_FAST_DOUBLE_PARSER.mappedFeature())
            .createParser(input.text())) {
      return new GeoJsonReader(input.name, json, wanted).readAll();
    } catch (JsonProcessingException e) {
      throw new SpilloverException(
          input.name
              + (e.getLocation() == null ? "" : ", line " + e.getLocation().getLineNr())
              + ": this is not sound JSON: "
              + Words.quote(e.getOriginalMessage()),
          e);
    }
  }

  private ColumnTable readAll() throws IOException {
    try {
      while (json.nextToken() != null) {
        readObject(false);
      }
    } catch (SpilloverException e) {
      throw new SpilloverException(
          name
              + ", line "
              + json.currentLocation().getLineNr()
              + ", feature "
              + (shapes.size() + 1)
              + ": "
              + e.getMessage(),
          e);
    }
    if (shapes.size() == 0) {
      throw new SpilloverException(
          name + " has no features; JSON must be a GeoJSON FeatureCollection");
    }
    if (!ids.isEmpty() && !columns.containsKey("id")) {
      table.column("id").ifPresent(cells -> ids.forEach((row, id) -> Numbers.put(cells, row, id)));
    }
    table.requireRoomFor(shapes.size());
    return table.finish(shapes.size(), null).withShapes(name, shapes.build(polygons, geographic));
  }

  /** Reads a member's value, on whose first token the parser stands. */
  private interface Member {
    void read(String key) throws IOException;
  }

  private void forEachMember(Member member) throws IOException {
    require(
        json.currentToken() == JsonToken.START_OBJECT
            || json.currentToken() == JsonToken.VALUE_NULL,
        "expected an object");
    boolean present = json.currentToken() == JsonToken.START_OBJECT;
    while (present && json.nextToken() == JsonToken.FIELD_NAME) {
      String key = json.currentName();
      json.nextToken();
      member.read(key);
      json.skipChildren();
    }
  }

  private void forEachElement(Member element) throws IOException {
    require(json.currentToken() == JsonToken.START_ARRAY, "expected an array");
    while (json.nextToken() != JsonToken.END_ARRAY) {
      element.read("");
    }
  }

  private void readObject(boolean inCollection) throws IOException {
    Set<String> keys = new HashSet<>();
    int row = shapes.size();
    forEachMember(
        key -> {
          require(keys.add(key), "the member " + Words.quote(key) + " is repeated");
          switch (key) {
            case "features" -> {
              require(!inCollection, "collections cannot be nested");
              // Any properties so far were the collection's own.
              columns.values().forEach(column -> column.ifPresent(cells -> cells.word(row, "")));
              ids.remove(row);
              forEachElement(any -> readObject(true));
            }
            case "properties" ->
                forEachMember(
                    property -> readProperty(property, keys.contains("features") ? -1 : row));
            case "geometry" -> readGeometry();
            case "id" ->
                ids.putAll(keys.contains("features") ? Map.of() : Map.of(row, json.getText()));
            case "crs" -> readSystem();
            default -> {}
          }
        });
    if (!keys.contains("features") && (keys.contains("geometry") || keys.contains("properties"))) {
      shapes.endShape();
    }
  }

  private void readProperty(String key, int row) throws IOException {
    if (row < 0) {
      return;
    }
    if (!columns.containsKey(key)) {
      columns.put(key, table.column(key));
      table.requireRoomFor(row);
    }
    Optional<Cells> cells = Objects.requireNonNull(columns.get(key));
    JsonToken token = json.currentToken();
    if (cells.isPresent() && token != JsonToken.VALUE_NULL) {
      Numbers.put(
          cells.get(),
          row,
          token.isBoolean()
              ? (token == JsonToken.VALUE_TRUE ? "1" : "0")
              : token.isScalarValue() ? json.getText() : "a nested value");
    }
  }

  /** Files from before the standard name their system. */
  private void readSystem() throws IOException {
    forEachMember(
        key -> {
          if (key.equals("properties")) {
            readSystem();
          } else if (key.equals("name")) {
            geographic &= json.getText().matches("(?s).*(CRS84|\\D4[0-9]{3})");
          }
        });
  }

  private void readGeometry() throws IOException {
    forEachMember(
        key -> {
          switch (key) {
            case "type" ->
                polygons &=
                    json.getText().endsWith("Polygon")
                        || json.getText().equals("GeometryCollection");
            case "geometries" -> forEachElement(any -> readGeometry());
            case "coordinates" -> {
              readCoordinates(true);
              shapes.endRing();
            }
            default -> {}
          }
        });
  }

  /** Returns whether the array was one position. A polygon's first ring is its outer one. */
  private boolean readCoordinates(boolean first) throws IOException {
    require(json.currentToken() == JsonToken.START_ARRAY, "coordinates must be arrays of numbers");
    if (json.nextToken().isNumeric()) {
      double x = json.getDoubleValue();
      require(json.nextToken().isNumeric(), "a position needs two numbers");
      double y = json.getDoubleValue();
      shapes.vertex(x, y);
      geographic &= Math.abs(x) <= 360 && Math.abs(y) <= 90;
      while (json.nextToken() != JsonToken.END_ARRAY) {
        json.skipChildren();
      }
      return true;
    }
    boolean ring = false;
    for (int index = 0; json.currentToken() != JsonToken.END_ARRAY; index++, json.nextToken()) {
      ring = readCoordinates(index == 0);
    }
    if (ring) {
      shapes.orient(first);
      shapes.endRing();
    }
    return false;
  }
}
