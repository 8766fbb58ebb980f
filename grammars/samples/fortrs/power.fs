BEGINPROG Power
/* Raises a base to an exponent /* which must not be negative */ */
READ(base)
READ(exponent)
result := 1
WHILE (exponent > 0) DO
  result := result * base
  exponent := exponent - 1  // one factor fewer
ENDWHILE
PRINT(result)
ENDPROG
