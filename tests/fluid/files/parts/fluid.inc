CNAMES
 'CO2     ' C1--a comment that touches a name
 "C7+" /
TCRIT
 547.56 343.08 1.08D3 /
 549 342 1170/ the second region
PCRIT
 1070 667
 300 /
 1071 668 250 /
ACF
 .225 .011 .45 /
 .226 .012 .55 /
INCLUDE
 parts/volumes.inc/
MW
 44.01, 16.04, 140 /
 44.01 16.04 160 /
OMEGAA
 1* 0.5 -1 /
 /
SSHIFT
 2*-0.1 0.05 /
 3* /
BIC
 0.1 0.12
 0.03 /
 0.2 /
LBCCOEF
 1* 0.03 /
ZI
 0.333333 0.333333 0.333333 /
 0.1 0.2 0.7 /
PEDERSEN
