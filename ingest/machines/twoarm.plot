# Two power-screw arms pivoted 254 mm apart; the motors turn in radians
create motor THETA1
create motor THETA2
create pen PEN1
attach THETA1 with x of PEN1
attach THETA2 with y of PEN1
set motor THETA1 S=100
set motor THETA1 A=500
set motor THETA2 S=100
set motor THETA2 A=500
set pen PEN1 geometry=twoarm L=254 K=2
set pen PEN1 area=27,50,227,250
set pen PEN1 home=127,150
set pen PEN1 delay=0.1
set sim dT=0.02
set log dT=0.1
