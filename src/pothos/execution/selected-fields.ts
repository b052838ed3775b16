import {
  type FieldNode,
  type GraphQLField,
  GraphQLIncludeDirective,
  type GraphQLNamedType,
  type GraphQLResolveInfo,
  GraphQLSkipDirective,
  getDirectiveValues,
  getNamedType,
  isInterfaceType,
  isObjectType,
  Kind,
  type SelectionNode,
  type SelectionSetNode,
} from 'graphql';

export interface Selected {
  readonly field: GraphQLField<unknown, unknown>;
  readonly node: FieldNode;
}

/** The fields that a selection set names, in its fragments too, whatever their type conditions. */
export function fieldsIn(
  selectionSet: SelectionSetNode | undefined,
  type: GraphQLNamedType | null | undefined,
  info: GraphQLResolveInfo,
): Selected[] {
  const found: Selected[] = [];
  const spread = new Set<string>();

  function collect({ selections }: SelectionSetNode, owner: GraphQLNamedType | null | undefined): void {
    for (const node of selections) {
      if (isSkipped(node, info)) continue;
      if (node.kind === Kind.FIELD) {
        const field =
          isObjectType(owner) || isInterfaceType(owner) ? owner.getFields()[node.name.value] : undefined;
        if (field) found.push({ field, node });
        continue;
      }
      const isSpread = node.kind === Kind.FRAGMENT_SPREAD;
      if (isSpread && spread.has(node.name.value)) continue;
      if (isSpread) spread.add(node.name.value);
      const fragment = isSpread ? info.fragments[node.name.value] : node;
      const condition = fragment?.typeCondition?.name.value;
      if (fragment) collect(fragment.selectionSet, condition ? info.schema.getType(condition) : owner);
    }
  }

  if (selectionSet) collect(selectionSet, type);
  return found;
}

export function fieldsBelow({ field, node }: Selected, info: GraphQLResolveInfo): Selected[] {
  return node.selectionSet ? fieldsIn(node.selectionSet, getNamedType(field.type), info) : [];
}

/** The fields that are selected on what a resolver returns. */
export function subfieldsOf(info: GraphQLResolveInfo): Selected[] {
  const type = getNamedType(info.returnType);
  return info.fieldNodes.flatMap((node) => fieldsIn(node.selectionSet, type, info));
}

function isSkipped(node: SelectionNode, { variableValues }: GraphQLResolveInfo): boolean {
  if (!node.directives?.length) return false;
  return (
    getDirectiveValues(GraphQLSkipDirective, node, variableValues)?.if === true ||
    getDirectiveValues(GraphQLIncludeDirective, node, variableValues)?.if === false
  );
}

/** The fields of a connection, also where the errors plugin has put it inside a union's member. */
export function throughErrorsUnion(fields: readonly Selected[], info: GraphQLResolveInfo): Selected[] {
  return fields.flatMap((selected) => {
    const type = getNamedType(selected.field.type);
    return isObjectType(type) && type.getFields().pageInfo ? fieldsBelow(selected, info) : selected;
  });
}
