grammar Count;

list returns [int count] : ( 'x' { $count++; } )* EOF ;
