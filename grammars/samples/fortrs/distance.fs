
BEGINPROG Distance
READ(a)
READ(b)

IF (a > b) THEN
  gap := a - b
ELSE
  gap := -(a - b)
ENDIF
IF (gap = 0) THEN
ENDIF
PRINT(gap)
ENDPROG
