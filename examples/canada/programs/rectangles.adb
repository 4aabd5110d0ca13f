-- Records inside records are copied whole, and passed by reference when in out.
with Ada.Text_IO; use Ada.Text_IO;

procedure Rectangles is
   type Point is record
      X, Y : integer;
   end record;
   type Rectangle is record
      Low, High : Point;
      Mark      : character;
   end record;

   procedure Put_Number(N : integer) is
   begin
      if N > 9 then Put_Number(N / 10); end if;
      put(character'val(48 + N rem 10));
   end Put_Number;

   function At_Point(X, Y : integer) return Point is
      P : Point;
   begin
      P.X := X; P.Y := Y;
      return P;
   end At_Point;

   procedure Move(P : in out Point; By : Point) is
   begin
      P := At_Point(P.X + By.X, P.Y + By.Y);
   end Move;

   function Area(R : Rectangle) return integer is
   begin
      return (R.High.X - R.Low.X) * (R.High.Y - R.Low.Y);
   end Area;

   First, Second : Rectangle;
begin
   First.Low := At_Point(1, 1); First.High := At_Point(4, 3); First.Mark := 'r';
   Second := First;
   if First = Second then put('='); end if;
   Move(Second.High, At_Point(2, 5));
   if First /= Second then put('#'); end if;
   Put_Number(Area(First)); put(Second.Mark); Put_Number(Area(Second)); new_line;
end Rectangles;
