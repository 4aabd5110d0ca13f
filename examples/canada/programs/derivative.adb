-- Differentiates an expression tree that is built from nested calls.
with Ada.Text_IO; use Ada.Text_IO;

procedure Derivative is
   type Node;
   type Term is access Node;
   type Node is record
      Sign        : character;
      Left, Right : Term;
   end record;

   function Make(Sign : character; Left, Right : Term) return Term is
      T : Term := new Node;
   begin
      T.Sign := Sign; T.Left := Left; T.Right := Right;
      return T;
   end Make;

   function X return Term is
   begin
      return Make('x', null, null);
   end X;

   function Slope(T : Term) return Term is
   begin
      if T.Sign = '+' then return Make('+', Slope(T.Left), Slope(T.Right));
      elsif T.Sign = '*' then return Make('+', Make('*', Slope(T.Left), T.Right), Make('*', T.Left, Slope(T.Right)));
      elsif T.Sign = 'x' then return Make('1', null, null);
      else return Make('0', null, null);
      end if;
   end Slope;

   procedure Print(T : Term) is
   begin
      if T.Left = null then put(T.Sign); return; end if;
      put('('); Print(T.Left); put(T.Sign); Print(T.Right); put(')');
   end Print;
begin
   Print(Slope(Make('+', Make('*', X, X), Make('*', Make('3', null, null), X))));
   put(X.Sign); new_line;
end Derivative;
