package dev.spillover.internal.formula;

import dev.spillover.internal.arrays.Vectors;
import java.util.List;
import java.util.Set;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;

/** Arithmetic on columns. */
public sealed interface Expression {
  /** Returns a new array. {@code column} gives a new array of a column's {@code rows} values. */
  double[] evaluate(Function<String, double[]> column, int rows);

  /** Adds the names of the columns used. */
  void collectColumns(Set<String> names);

  /** A column's values. */
  record Name(String name) implements Expression {
    @Override
    public double[] evaluate(Function<String, double[]> column, int rows) {
      return column.apply(name);
    }

    @Override
    public void collectColumns(Set<String> names) {
      names.add(name);
    }
  }

  /** A number. */
  record Constant(double value) implements Expression {
    @Override
    public double[] evaluate(Function<String, double[]> column, int rows) {
      return Vectors.filled(rows, value);
    }

    @Override
    public void collectColumns(Set<String> names) {}
  }

  /** A function of one argument. */
  record Unary(DoubleUnaryOperator function, Expression argument) implements Expression {
    @Override
    public double[] evaluate(Function<String, double[]> column, int rows) {
      double[] values = argument.evaluate(column, rows);
      for (int i = 0; i < rows; i++) {
        values[i] = function.applyAsDouble(values[i]);
      }
      return values;
    }

    @Override
    public void collectColumns(Set<String> names) {
      argument.collectColumns(names);
    }
  }

  /** A first operand, and operators with further operands that apply from left to right. */
  record Chain(Expression first, List<DoubleBinaryOperator> operators, List<Expression> operands)
      implements Expression {
    @Override
    public double[] evaluate(Function<String, double[]> column, int rows) {
      double[] values = first.evaluate(column, rows);
      for (int step = 0; step < operators.size(); step++) {
        DoubleBinaryOperator operator = operators.get(step);
        double[] operand = operands.get(step).evaluate(column, rows);
        for (int i = 0; i < rows; i++) {
          values[i] = operator.applyAsDouble(values[i], operand[i]);
        }
      }
      return values;
    }

    @Override
    public void collectColumns(Set<String> names) {
      first.collectColumns(names);
      operands.forEach(operand -> operand.collectColumns(names));
    }
  }
}
