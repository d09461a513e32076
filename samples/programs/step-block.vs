{ A stepped block with a slot, recorded with its false starts. }
PROCEDURE StepBlock;
CONST
  length = 50mm;
VAR
  block, slot, result : HANDLE;
  status : INTEGER;
BEGIN
  NameClass('parts');
  BeginXtrd(0, 12mm);
    Rect(0, 30mm, length, 0);
  EndXtrd;
  block := LNewObj;

  BeginXtrd(12mm, 20mm);
    Rect(30mm, 20mm, 40mm, 10mm);
  EndXtrd;
  DelObject(LNewObj);

  BeginXtrd(0, 14mm);
    Rect(-30mm, 18mm, 0, 0);
  EndXtrd;
  Rotate3D(#0, #0, #-90);
  Move3D(0, 0, 1.2cm);
  Move3D(5mm, 0, 0);
  Move3D(-5mm, 0, 0);

  BeginXtrd(-1mm, 13mm);
    Rect(length - 16mm, 20mm, length + 1mm, 10mm);
  EndXtrd;
  slot := LNewObj;
  status := SubtractSolid(block, slot, result);
END;
RUN(StepBlock);
