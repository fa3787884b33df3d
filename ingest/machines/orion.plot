# The serial controller's machine, 80 steps a millimetre; the default for .steps
create motor X
create motor Y
create pen PEN1
attach X with x of PEN1
attach Y with y of PEN1
set motor X S=25
set motor X A=500
set motor Y S=25
set motor Y A=500
set motor X steps=80
set motor Y steps=80
set sim dT=0.02
set log dT=0.1
