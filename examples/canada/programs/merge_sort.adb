-- Merge sort on a linked list.
with Ada.Text_IO; use Ada.Text_IO;

procedure Merge_Sort is
   type Cell;
   type List is access Cell;
   type Cell is record
      Value : integer;
      Next  : List;
   end record;

   procedure Put_Number(N : integer) is
   begin
      if N > 9 then Put_Number(N / 10); end if;
      put(character'val(48 + N rem 10));
   end Put_Number;

   procedure Push(L : in out List; Value : integer) is
      First : List := new Cell;
   begin
      First.Value := Value; First.Next := L; L := First;
   end Push;

   function Merged(A, B : List) return List is
   begin
      if A = null then return B;
      elsif B = null then return A;
      elsif A.Value <= B.Value then A.Next := Merged(A.Next, B); return A;
      else B.Next := Merged(A, B.Next); return B;
      end if;
   end Merged;

   function Sorted(L : List) return List is
      Odd, Even : List := null;
      Rest      : List := L;
   begin
      if L = null or else L.Next = null then return L; end if;
      while Rest /= null loop
         Push(Odd, Rest.Value);
         Rest := Rest.Next;
         if Rest /= null then Push(Even, Rest.Value); Rest := Rest.Next; end if;
      end loop;
      return Merged(Sorted(Odd), Sorted(Even));
   end Sorted;

   Numbers : List := null;
begin
   for I in 1 .. 30 loop Push(Numbers, I * I * 7 rem 97); end loop;
   Numbers := Sorted(Numbers);
   while Numbers /= null loop
      Put_Number(Numbers.Value); put(' ');
      Numbers := Numbers.Next;
   end loop;
   new_line;
end Merge_Sort;
