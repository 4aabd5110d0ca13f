-- Counts the ways to place N queens on an N by N board, and draws the first one for N = 8.
with Ada.Text_IO; use Ada.Text_IO;

procedure Queens is
   type Queen;
   type Board is access Queen;
   type Queen is record
      Column : integer;
      Above  : Board;
   end record;

   Drawn : boolean := false;

   procedure Put_Number(N : integer) is
   begin
      if N > 9 then Put_Number(N / 10); end if;
      put(character'val(48 + N rem 10));
   end Put_Number;

   function Is_Safe(Column : integer; Placed : Board) return boolean is
      Other    : Board := Placed;
      Distance : integer := 1;
   begin
      while Other /= null loop
         if Other.Column = Column
           or else Other.Column = Column + Distance
           or else Other.Column = Column - Distance
         then
            return false;
         end if;
         Other := Other.Above;
         Distance := Distance + 1;
      end loop;
      return true;
   end Is_Safe;

   procedure Draw(Size : integer; Placed : Board) is
   begin
      if Placed = null then return; end if;
      Draw(Size, Placed.Above);
      for Column in 1 .. Size loop
         if Column = Placed.Column then put('Q'); else put('.'); end if;
      end loop;
      new_line;
   end Draw;

   function Solutions(Size, Row : integer; Placed : Board) return integer is
      Count : integer := 0;
      Next  : Board := new Queen;
   begin
      if Row > Size then
         if Size = 8 and not Drawn then
            Draw(Size, Placed);
            Drawn := true;
         end if;
         return 1;
      end if;
      Next.Above := Placed;
      for Column in 1 .. Size loop
         if Is_Safe(Column, Placed) then
            Next.Column := Column;
            Count := Count + Solutions(Size, Row + 1, Next);
         end if;
      end loop;
      return Count;
   end Solutions;
begin
   for Size in 1 .. 8 loop
      Put_Number(Solutions(Size, 1, null));
      new_line;
   end loop;
end Queens;
