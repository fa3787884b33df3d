# A flame cutter on a grid of 290 by 150; the default for trajectories
create motor X
create motor Y
create pen PEN1
attach X with x of PEN1
attach Y with y of PEN1
set motor X S=100
set motor X A=500
set motor Y S=100
set motor Y A=500
set pen PEN1 area=0,0,289,149
set sim dT=0.02
set log dT=0.1
