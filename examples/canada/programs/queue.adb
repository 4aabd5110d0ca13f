-- A queue: a record of two accesses, and a function that changes its in out parameter.
with Ada.Text_IO; use Ada.Text_IO;

procedure Queue is
   type Node;
   type Link is access Node;
   type Node is record
      Item : character;
      Next : Link;
   end record;
   type Line is record
      First, Last : Link;
   end record;

   procedure Add(Q : in out Line; Item : character) is
      Added : Link := new Node;
   begin
      Added.Item := Item;
      if Q.First = null then Q.First := Added; else Q.Last.Next := Added; end if;
      Q.Last := Added;
   end Add;

   function Taken(First : in out Link) return character is
      Item : character := First.Item;
   begin
      First := First.Next;
      return Item;
   end Taken;

   Waiting : Line;
begin
   for Code in 97 .. 106 loop Add(Waiting, character'val(Code)); end loop;
   while Waiting.First /= null loop
      put(Taken(Waiting.First));
      if Waiting.First /= null and then Waiting.First /= Waiting.Last then
         Waiting.Last.Item := Taken(Waiting.First);
      end if;
   end loop;
   new_line;
end Queue;
