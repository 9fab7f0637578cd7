package dev.spillover.internal.formula;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeSet;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Supplier;

/** Reads variables, and the arithmetic inside their functions, with R's precedence. */
final class ExpressionParser {
  private static final Map<String, DoubleUnaryOperator> FUNCTIONS =
      Map.of(
          "I", x -> x,
          "abs", Math::abs,
          "exp", Math::exp,
          "log", Math::log,
          "log10", Math::log10,
          "log1p", Math::log1p,
          "sqrt", Math::sqrt);

  private final Scanner in;

  ExpressionParser(Scanner in) {
    this.in = in;
  }

  Variable variable() {
    int start = in.mark();
    String name = in.name();
    if (name.equals("factor") && in.accept('(')) {
      Expression column = column(in.name());
      in.expect(')');
      return new Variable(in.since(start), column, true);
    }
    Expression expression = columnOrCall(name);
    return new Variable(in.since(start), expression, false);
  }

  private static Expression column(String name) {
    return new Expression.Name(name.replace("`", ""));
  }

  private Expression columnOrCall(String name) {
    if (!in.sees('(')) {
      return column(name);
    }
    DoubleUnaryOperator function = FUNCTIONS.get(name);
    if (function == null) {
      throw in.error(
          name
              + " is not one of the functions "
              + String.join(", ", new TreeSet<>(FUNCTIONS.keySet()))
              + " or an outer factor");
    }
    return new Expression.Unary(function, bracketed());
  }

  private Expression bracketed() {
    in.expect('(');
    Expression inner =
        in.nested(() -> chain(this::product, '+', Double::sum, '-', (a, b) -> a - b));
    in.expect(')');
    return inner;
  }

  private Expression product() {
    return chain(this::signed, '*', (a, b) -> a * b, '/', (a, b) -> a / b);
  }

  private Expression chain(
      Supplier<Expression> operand,
      char symbol,
      DoubleBinaryOperator operator,
      char inverseSymbol,
      DoubleBinaryOperator inverse) {
    Expression first = operand.get();
    List<DoubleBinaryOperator> operators = new ArrayList<>();
    List<Expression> operands = new ArrayList<>();
    while (in.sees(symbol) || in.sees(inverseSymbol)) {
      boolean direct = in.sees(symbol);
      in.expect(direct ? symbol : inverseSymbol);
      operators.add(direct ? operator : inverse);
      operands.add(operand.get());
    }
    return operands.isEmpty() ? first : new Expression.Chain(first, operators, operands);
  }

  private Expression signed() {
    if (in.accept('-')) {
      return new Expression.Unary(x -> -x, in.nested(this::signed));
    }
    Expression base = atom();
    return in.accept('^')
        ? new Expression.Chain(base, List.of(Math::pow), List.of(in.nested(this::signed)))
        : base;
  }

  private Expression atom() {
    if (in.sees('(')) {
      return bracketed();
    }
    Optional<String> number = in.number();
    return number.isPresent()
        ? new Expression.Constant(Double.parseDouble(number.get()))
        : columnOrCall(in.name());
  }
}
